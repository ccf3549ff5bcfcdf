using System.Diagnostics;
using HpMlmc.Galerkin;
using MathNet.Numerics.Statistics;

namespace HpMlmc.Benchmarks;

/// <summary>Repeated measurements of one thing.</summary>
internal sealed class Timing(IReadOnlyList<double> values)
{
    public static string Machine
    {
        get
        {
            string? model = File.Exists("/proc/cpuinfo")
                ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name"))
                : null;
            return $"{model?.Split(':')[1].Trim() ?? "Unknown processor"}, {Environment.ProcessorCount} cores, "
                + $"{FlowSolver.VectorBits}-bit vectors, .NET {Environment.Version}";
        }
    }

    public double Median => values.Median();

    /// <summary>Measures several things in turn, so that a noisy spell hits them all.</summary>
    public static Timing[] InTurn(int repeat, params Func<double>[] measures)
    {
        double[][] rounds =
        [
            .. Enumerable.Range(0, repeat).Select(_ => Array.ConvertAll(measures, measure => measure())),
        ];
        return [.. measures.Select((_, i) => new Timing(Array.ConvertAll(rounds, round => round[i])))];
    }

    public static double Seconds(Action action)
    {
        long started = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>The process's own time, which other programs disturb less.</summary>
    public static double ProcessorSeconds(Action action)
    {
        var before = Environment.CpuUsage.TotalTime;
        action();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>Runs something until the JIT has settled.</summary>
    public static void WarmUp(Action action)
    {
        double seconds = 0;
        while (seconds < 1)
        {
            seconds += Seconds(action);
        }
    }

    public override string ToString() => $"{Median:G4} ({values.Min():G4} to {values.Max():G4})";
}
