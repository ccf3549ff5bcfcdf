using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Quasi;

/// <summary>A function of level and input, with its exact mean and the exact mean of each level.</summary>
internal sealed record QuasiProblem(
    string Name,
    RandomInputs Inputs,
    Func<int, InputSample, double> Function,
    double Mean,
    Func<int, double> LevelMean
)
{
    public static QuasiProblem Elliptic { get; } =
        new(
            "elliptic",
            new RandomInputs { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, 1) } },
            (level, y) => EllipticProblem.Solve(level, y["a"], y["z"]),
            EllipticProblem.Mean,
            level =>
                EllipticProblem.Mean
                + (EllipticProblem.LevelMeans.Take(level + 1).Sum() - EllipticProblem.Mean)
                    * Math.Pow(0.25, Math.Max(level - 4, 0))
        );

    /// <summary>
    /// Whether a point of the unit square lies in a quarter disc, whose area converges with the level.
    /// </summary>
    public static QuasiProblem Disc { get; } =
        new(
            "disc",
            Uniform(2),
            (level, y) => (y.Values[0] * y.Values[0]) + (y.Values[1] * y.Values[1]) < 0.6 * Factor(level) ? 1 : 0,
            0.15 * Math.PI,
            level => 0.15 * Math.PI * Factor(level)
        );

    /// <summary>A jump in one input. Replicates then take one of two values, and often all the same.</summary>
    public static QuasiProblem Step { get; } =
        new(
            "step",
            Uniform(1),
            (level, y) => y.Values[0] < 0.503 * Factor(level) ? 1 : 0,
            0.503,
            level => 0.503 * Factor(level)
        );

    /// <summary>Whether the sum of 100 equally important normal inputs passes a threshold.</summary>
    public static QuasiProblem WideJump { get; } =
        new(
            "wide jump",
            Normals(100),
            (level, y) => Sum(y) / 10 < Factor(level) ? 1 : 0,
            Normal.CDF(0, 1, 1),
            level => Normal.CDF(0, 1, Factor(level))
        );

    /// <summary>
    /// A smooth function of 100 equally important inputs, with most of its variance in sums of functions of one.
    /// </summary>
    public static QuasiProblem WideExponential { get; } =
        new(
            "wide exponential",
            Normals(100),
            (level, y) => Factor(level) * Math.Exp(Sum(y) / 20),
            Math.Exp(0.125),
            level => Factor(level) * Math.Exp(0.125)
        );

    /// <summary>
    /// A smooth function of 100 inputs with nearly all its variance in interactions of many, where no points can gain.
    /// </summary>
    public static QuasiProblem WideWave { get; } =
        new(
            "wide wave",
            Normals(100),
            (level, y) => Factor(level) * (1 + Math.Cos(0.3 * Sum(y))),
            1 + Math.Exp(-4.5),
            level => Factor(level) * (1 + Math.Exp(-4.5))
        );

    public static QuasiProblem Named(string name) =>
        new[] { Elliptic, Disc, Step, WideJump, WideExponential, WideWave, Smooth(2), Smooth(10) }.Single(problem =>
            problem.Name == name
        );

    /// <summary>exp of the mean of some uniform inputs, times 2.</summary>
    public static QuasiProblem Smooth(int dimension)
    {
        double slope = 2.0 / dimension;
        double mean = Math.Pow((Math.Exp(slope) - 1) / slope, dimension);
        return new(
            $"smooth {dimension}",
            Uniform(dimension),
            (level, y) => Factor(level) * Math.Exp(slope * Sum(y)),
            mean,
            level => Factor(level) * mean
        );
    }

    public static MlmcOptions Options(double tolerance, long seed = 0) =>
        new()
        {
            Tolerance = tolerance,
            Seed = seed,
            Sampling = SamplingMethod.QuasiMonteCarlo,
            WorkPerLevel = EllipticProblem.Work,
            Threads = 1,
        };

    public Task<MlmcResult> EstimateAsync(MlmcOptions options) => Mlmc.EstimateAsync(Inputs, Function, options);

    private static double Factor(int level) => 1 - (0.25 * Math.Pow(0.25, level));

    private static double Sum(InputSample y) => System.Numerics.Tensors.TensorPrimitives.Sum(y.Values);

    private static RandomInputs Uniform(int dimension) => new() { { "u", new ContinuousUniform(0, 1), dimension } };

    private static RandomInputs Normals(int dimension) => new() { { "z", new Normal(0, 1), dimension } };
}
