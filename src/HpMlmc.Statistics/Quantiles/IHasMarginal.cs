namespace HpMlmc.Statistics;

/// <summary>A distribution of this library's own, which needs no inverting.</summary>
internal interface IHasMarginal
{
    Marginal Marginal { get; }
}
