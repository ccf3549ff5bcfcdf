namespace HpMlmc.ErrorModel;

/// <summary>The samples that a level has, or may come to have. A forecast may need more than a long holds.</summary>
/// <param name="Plain">The independent samples.</param>
/// <param name="Replicates">The randomisations R of the low-discrepancy points.</param>
/// <param name="Points">The points n of each.</param>
/// <param name="FitPoints">The points that a polynomial is fitted to.</param>
internal readonly record struct SampleCounts(double Plain, int Replicates = 0, double Points = 0, double FitPoints = 0)
{
    public double Total => Plain + (Replicates * Points) + FitPoints;
}
