using static System.FormattableString;

namespace HpMlmc.Statistics;

/// <summary>
/// Checks and identifies a quantile function whose parameters are unknown, by its values at fixed places.
/// </summary>
internal static class QuantileProbes
{
    // A function that is itself found by iteration may wobble by this share of its value where it is flat.
    private const double Wobble = 1e-9;

    private static readonly double[] _tail = [1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 3e-4];

    // Run directories hold a digest of the values here, so these must not change.
    private static readonly double[] _probes =
    [
        .. _tail,
        .. Enumerable.Range(0, 1024).Select(i => (i + 0.5) / 1024),
        .. Enumerable.Reverse(_tail).Select(u => 1 - u),
    ];

    public static Marginal MarginalOf(Func<double, double> quantile)
    {
        ArgumentNullException.ThrowIfNull(quantile);
        double[] values = Array.ConvertAll(_probes, u => quantile(u));
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ArgumentException(
                    Invariant($"A quantile function must be finite, but it is {values[i]} at {_probes[i]}."),
                    nameof(quantile)
                );
            }

            if (i > 0 && values[i] < values[i - 1] - (Wobble * Math.Abs(values[i])))
            {
                throw new ArgumentException(
                    Invariant($"A quantile function must never fall, but it is {values[i - 1]} at {_probes[i - 1]} ")
                        + Invariant($"and {values[i]} at {_probes[i]}. ")
                        + "If it takes the chance of exceeding, pass it 1 - p.",
                    nameof(quantile)
                );
            }
        }

        return new Marginal($"QuantileFunction({Describe(quantile)})", quantile);
    }

    public static string Describe(Func<double, double> quantile) =>
        $"median {NumberText.Rounded(quantile(0.5))}, {NumberText.RoundedDigest(_probes.Select(quantile))}";
}
