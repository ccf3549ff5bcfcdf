using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.PlatformCheck;

/// <summary>A cheap study: Euler steps of u' = -rate * u.</summary>
internal static class Decay
{
    public static RandomInputs Inputs =>
        new() { { "rate", new ContinuousUniform(0.5, 1.5) }, { "start", new ContinuousUniform(0.9, 1.1) } };

    public static MlmcOptions Options => new() { WorkPerLevel = level => 4 << level, CancelOnSignal = true };

    public static Task<MlmcResult> EstimateAsync(MlmcOptions options) => Mlmc.EstimateAsync(Inputs, Solve, options);

    public static double Solve(int level, InputSample y) =>
        y["start"] * Math.Pow(1 - y["rate"] / (4 << level), 4 << level);
}
