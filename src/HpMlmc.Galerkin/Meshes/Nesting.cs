namespace HpMlmc.Galerkin;

/// <summary>
/// The rectangle that a fine element covers in the reference square of a coarse one. It may be turned by quarter turns.
/// </summary>
/// <param name="Parent">The coarse element.</param>
/// <param name="Centre">The parent's (ξ, η) at the fine element's centre.</param>
/// <param name="Axes">The derivatives of the parent's (ξ, η) by the fine element's. Either diagonal is zero.</param>
internal readonly record struct Nesting(int Parent, Point Centre, Jacobian Axes)
{
    public (double Xi, double Eta) ToParent(double xi, double eta) =>
        (Centre.X1 + Axes.X1Xi * xi + Axes.X1Eta * eta, Centre.X2 + Axes.X2Xi * xi + Axes.X2Eta * eta);
}
