using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace HpMlmc.Statistics;

/// <summary>The quantile functions of a list of measurements. Both ascend, as quasi-Monte Carlo needs.</summary>
internal static class MeasuredMarginals
{
    private const int MaxCount = 1 << 24;

    public static Marginal Resampled(IEnumerable<double> measurements)
    {
        double[] sorted = Sort(measurements, minCount: 1);
        return new Marginal(Describe("Resampled", sorted), u =>
            sorted[Math.Min((int)(u * sorted.Length), sorted.Length - 1)]
        );
    }

    public static Marginal Interpolated(IEnumerable<double> measurements)
    {
        double[] sorted = Sort(measurements, minCount: 2);
        return new Marginal(Describe("Interpolated", sorted), u =>
        {
            double position = u * (sorted.Length - 1);
            int gap = Math.Min((int)position, sorted.Length - 2);
            return Math.Clamp(double.Lerp(sorted[gap], sorted[gap + 1], position - gap), sorted[gap], sorted[gap + 1]);
        });
    }

    private static double[] Sort(IEnumerable<double> measurements, int minCount)
    {
        ArgumentNullException.ThrowIfNull(measurements);

        // Adding zero turns -0 into 0, so that equal lists have equal digests.
        double[] values = [.. measurements.Take(MaxCount + 1).Select(value => value + 0.0)];
        if (values.Length < minCount || values.Length > MaxCount)
        {
            throw new ArgumentException(
                $"There must be from {minCount} to {MaxCount} measurements.",
                nameof(measurements)
            );
        }

        if (!TensorPrimitives.IsFiniteAll<double>(values))
        {
            int index = Array.FindIndex(values, value => !double.IsFinite(value));
            throw new ArgumentException(
                $"The measurement at index {index} is {NumberText.Of(values[index])}, but all must be finite.",
                nameof(measurements)
            );
        }

        Array.Sort(values);
        return values;
    }

    private static string Describe(string kind, double[] sorted) =>
        $"{kind}({sorted.Length} values from {NumberText.Of(sorted[0])} to {NumberText.Of(sorted[^1])}, "
        + $"{NumberText.Digest(SHA256.HashData(MemoryMarshal.AsBytes(sorted.AsSpan())))})";
}
