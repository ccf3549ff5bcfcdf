namespace HpMlmc.Statistics;

/// <summary>The mean of a polynomial that was fitted to some values, and how well it stands for their own.</summary>
/// <param name="Weights">The mean is the sum of the values with these weights, which add up to 1.</param>
/// <param name="Variance">The jackknife's variance of that mean.</param>
/// <param name="Residual">The mean square by which the polynomial misses a point that it was not fitted to.</param>
/// <param name="Terms">The number of the polynomial's terms.</param>
/// <param name="Spread">The residual of a constant, which is about the variance of the values.</param>
internal sealed record PolynomialFit(double[] Weights, double Variance, double Residual, int Terms, double Spread);
