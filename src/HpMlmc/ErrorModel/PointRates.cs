namespace HpMlmc.ErrorModel;

/// <summary>The powers p with which a variance is expected to fall as n^−p with the points n.</summary>
/// <param name="Quasi">For the mean of one replicate.</param>
/// <param name="Fit">For the mean of a fitted polynomial.</param>
internal readonly record struct PointRates(double Quasi, double Fit = 0);
