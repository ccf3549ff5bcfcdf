using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using HpMlmc.Statistics;

namespace HpMlmc.TestStudy;

/// <summary>
/// A large field on three levels. It has <c>values</c> values on the finest and a quarter as many on each below, or
/// with <c>full</c> as many on all. Like most solvers, it allocates its solution for each solve.
/// </summary>
internal sealed class FieldStudy(Dictionary<string, string> settings)
    : ILevelSolver<double[]>,
        IQuantityOfInterest<double[]>
{
    private readonly Dictionary<int, QuantitySpace> _spaces = [];

    public int LevelCount => 3;

    public static async Task<int> RunAsync(
        Dictionary<string, string> settings,
        RandomInputs inputs,
        MlmcOptions options
    )
    {
        var study = new FieldStudy(settings);
        options = options with
        {
            Threads = int.Parse(settings.GetValueOrDefault("threads", "2")),
            Sampling = settings.ContainsKey("quasi") ? SamplingMethod.QuasiMonteCarlo : SamplingMethod.MonteCarlo,
        };
        if (settings.TryGetValue("tolerance", out string tolerance))
        {
            options = options with { PilotSamples = null, Tolerance = double.Parse(tolerance, null) };
        }

        var result = settings.ContainsKey("open")
            ? Mlmc.Open(options.RunDirectory)
            : await Mlmc.EstimateAsync(MlmcModel.Create(inputs, study, study), options);
        var field = result.Quantities[0];
        string Hash(ReadOnlySpan<double> values) => Convert.ToHexString(SHA1.HashData(MemoryMarshal.AsBytes(values)));
        Console.WriteLine(
            $"{result.StopReason} {string.Join(',', field.Levels.Select(level => level.Samples))} "
                + $"{Hash(field.Means.AsSpan())} {Hash(field.Variances.AsSpan())} "
                + $"{field.VarianceEstimate.StatisticalError}"
        );
        Console.WriteLine($"{Process.GetCurrentProcess().PeakWorkingSet64 / 1_000_000} MB");
        return 0;
    }

    public double[] Solve(int level, InputSample input, SolveContext context)
    {
        context.ReportWork(1 << (2 * level));
        (double a, double z) = (input["a"], input["z"]);
        double error = 0.1 * (1 + a) / (1 << (2 * level));
        double[] solution = new double[Length(level)];
        for (int i = 0; i < solution.Length; i++)
        {
            solution[i] = (a * (i + 0.5) / solution.Length) + z + error;
        }

        return solution;
    }

    public QuantitySpace GetSpace(int level)
    {
        lock (_spaces)
        {
            int length = Length(level);
            if (!_spaces.TryGetValue(length, out var space))
            {
                double[] x = [.. Enumerable.Range(0, length).Select(i => (i + 0.5) / length)];
                _spaces[length] = space = QuantitySpace.Field(x, x, [.. Enumerable.Repeat(1.0 / length, length)]);
            }

            return space;
        }
    }

    public void Evaluate(int level, double[] solution, Span<double> values) => solution.CopyTo(values);

    public void Prolong(int level, ReadOnlySpan<double> coarse, Span<double> fine)
    {
        for (int i = 0, children = fine.Length / coarse.Length; i < fine.Length; i++)
        {
            fine[i] = coarse[i / children];
        }
    }

    private int Length(int level) =>
        int.Parse(settings["values"]) >> (settings.ContainsKey("full") ? 0 : 2 * (2 - level));
}
