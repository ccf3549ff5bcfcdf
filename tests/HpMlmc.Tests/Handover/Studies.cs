using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests;

/// <summary>What the tests of fitted models and of earlier solves share.</summary>
internal static class Studies
{
    public static MlmcOptions Auto { get; } =
        new()
        {
            Sampling = SamplingMethod.Auto,
            WorkPerLevel = EllipticProblem.Work,
            Threads = 1,
        };

    public static MlmcOptions OnLevels(int levels, double tolerance) =>
        Auto with
        {
            Tolerance = tolerance,
            MaxLevels = levels,
            FinestLevelIsTruth = true,
        };

    /// <summary>The inputs of the elliptic problem, with another deviation of z or another range of a.</summary>
    public static RandomInputs Inputs(double deviation = 1, double upper = 1) =>
        new() { { "a", new ContinuousUniform(0, upper) }, { "z", new Normal(0, deviation) } };

    public static IEnumerable<InputSample> Draws(this RandomInputs inputs, int count) =>
        Enumerable.Range(0, count).Select(index => inputs.Draw(seed: 987, level: 0, index));

    /// <summary>What a result says of the earlier solves that it has not used in full.</summary>
    public static string Notes(this MlmcResult result) =>
        string.Join(
            '\n',
            result.Warnings.Where(one => one.Kind == WarningKind.EarlierSolvesUnused).Select(one => one.Message)
        );

    /// <summary>Runs a study, and counts every call of its model.</summary>
    public static async Task<(MlmcResult Result, int Solves)> CountAsync(
        RandomInputs inputs,
        Func<int, InputSample, double> model,
        MlmcOptions options
    )
    {
        int solves = 0;
        double Counted(int level, InputSample input)
        {
            Interlocked.Increment(ref solves);
            return model(level, input);
        }

        return (await Mlmc.EstimateAsync(inputs, Counted, options), solves);
    }
}
