using HpMlmc.Samples;

namespace HpMlmc.Benchmarks;

/// <summary>
/// Each scheme's step for each stage, and the Courant number up to which it is stable. No clock is used.
/// </summary>
internal static class SchemeSteps
{
    public static void Run()
    {
        foreach (var (name, scheme) in TimeStepping.Schemes)
        {
            double gain = scheme.ConvectiveFactor / scheme.Stages * TimeStepping.Schemes[0].Scheme.Stages;
            var limits = StableSteps.Cases.Select(flow =>
                $"{flow.Name} {Enumerable.Range(1, 10).Min(degree => StableSteps.Limit(flow, degree, scheme)):F2}"
            );
            Console.WriteLine($"{name}: {scheme.Stages} stages, each with {gain:F2} times the default's step");
            Console.WriteLine($"  largest stable Courant number at degrees 1 to 10: {string.Join(", ", limits)}");
        }
    }
}
