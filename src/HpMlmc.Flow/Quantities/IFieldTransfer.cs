namespace HpMlmc.Flow;

/// <summary>
/// Evaluates a field that is held at the Gauss points of one mesh at those of another. Taking values at points commutes
/// with squaring them, so a variance is carried as truly as a mean, which a projection would not do.
/// </summary>
internal interface IFieldTransfer
{
    void Carry(ReadOnlySpan<double> coarse, Span<double> fine);
}
