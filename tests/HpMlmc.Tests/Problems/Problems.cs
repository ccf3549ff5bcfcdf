using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests;

internal static class Problems
{
    // Black and Scholes's closed forms for S₀ = K = 100, r = 0.05, σ = 0.2 and T = 1.
    public const double EuropeanPrice = 10.450584;
    public const double DigitalPrice = 53.232482;

    /// <summary>The mean of <see cref="Unresolved"/>, which is E[1 + a]·E[exp(0.3·z)].</summary>
    public static readonly double UnresolvedMean = 1.5 * Math.Exp(0.045);

    public static RandomInputs Inputs => new() { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, 1) } };

    public static MlmcModel Elliptic { get; } = MlmcModel.Create(Inputs, Solve);

    /// <summary>The elliptic problem as a solver, for quantities of a test's own.</summary>
    public static FunctionSolver<double> Solver { get; } = new((level, y, _) => Solve(level, y));

    public static MlmcModel European { get; } = Option(price => Math.Max(price - 100, 0));

    public static MlmcModel Digital { get; } = Option(price => price > 100 ? 100 : 0);

    public static double Solve(int level, InputSample y) => EllipticProblem.Solve(level, y["a"], y["z"]);

    /// <summary>A smooth function of the inputs, of which level 0 shows mainly noise.</summary>
    public static double Unresolved(int level, InputSample y) =>
        (1 + y["a"]) * Math.Exp(0.3 * y["z"]) * (1 + 0.2 * Math.Pow(0.25, level))
        + (level == 0 ? 0.3 + 2 * Math.Sin(1000 * y["a"] + 700 * y["z"]) : 0);

    public static MlmcOptions Options(double tolerance, long seed = 0) =>
        new()
        {
            Tolerance = tolerance,
            Seed = seed,
            WorkPerLevel = EllipticProblem.Work,
        };

    public static Task<MlmcResult> EstimateAsync(Func<int, InputSample, double> function, MlmcOptions options) =>
        Mlmc.EstimateAsync(Inputs, function, options);

    /// <summary>Everything in a result that does not depend on the clock, to the last bit.</summary>
    public static string Bits(this MlmcResult result) =>
        string.Join(
            ' ',
            result
                .Quantities.SelectMany(quantity =>
                    (double[])
                        [
                            .. quantity.Means,
                            .. quantity.Variances,
                            quantity.StatisticalError,
                            quantity.BiasEstimate ?? -1,
                            result.TotalWork,
                            .. quantity.Levels.SelectMany(level =>
                                new[] { level.Samples, level.Variance, level.Kurtosis }
                            ),
                        ]
                )
                .Select(BitConverter.DoubleToInt64Bits)
        );

    public static long[] Counts(this MlmcResult result) => [.. result.Levels.Select(level => level.Samples)];

    public static WarningKind[] Kinds(this MlmcResult result) => [.. result.Warnings.Select(warning => warning.Kind)];

    /// <summary>Euler's scheme with 4^l steps.</summary>
    private static MlmcModel Option(Func<double, double> payoff) =>
        MlmcModel.Coupled(
            (level, random) =>
            {
                int steps = 1 << (2 * level);
                double h = 1.0 / steps,
                    fine = 100,
                    coarse = 100,
                    coarseNoise = 0;
                for (int step = 1; step <= steps; step++)
                {
                    double noise = Math.Sqrt(h) * random.NextNormal();
                    fine *= 1 + 0.05 * h + 0.2 * noise;
                    coarseNoise += noise;
                    if (step % 4 == 0)
                    {
                        (coarse, coarseNoise) = (coarse * (1 + 0.2 * h + 0.2 * coarseNoise), 0);
                    }
                }

                return (Math.Exp(-0.05) * payoff(fine), Math.Exp(-0.05) * payoff(coarse));
            }
        );
}

/// <summary>A solver made from a function, whose work is its number of cells.</summary>
internal sealed class FunctionSolver<T>(Func<int, InputSample, SolveContext, T> solve, int levels = 10)
    : ILevelSolver<T>
{
    public int LevelCount => levels;

    public int? MaxConcurrency { get; init; }

    public double? BiasDecay { get; init; }

    public string Name { get; init; } = "cells";

    public Func<int, int?> Cores { get; init; } = _ => null;

    public LevelInfo Describe(int level) => new() { Description = $"{2 << level} {Name}", Cores = Cores(level) };

    public T Solve(int level, InputSample input, SolveContext context)
    {
        context.ReportWork(EllipticProblem.Work(level));
        return solve(level, input, context);
    }
}
