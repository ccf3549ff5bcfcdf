using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis.Fitting;

/// <summary>A level's term as the exact mean of a fitted polynomial.</summary>
/// <param name="Scatter">What the polynomial leaves unexplained.</param>
/// <param name="Values">The term, which a forecast does not need.</param>
internal sealed record FittedTerm(FitScatter Scatter, Lazy<double[]> Values);
