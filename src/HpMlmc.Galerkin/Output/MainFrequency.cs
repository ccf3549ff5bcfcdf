using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.RootFinding;

namespace HpMlmc.Galerkin;

/// <summary>The frequency of a signal's strongest oscillation, far finer than its spectrum's spacing.</summary>
/// <remarks>
/// It is that of the sine, on any constant, that fits the signal best under a Hann window. So it follows the signal
/// smoothly, where the highest entry of a spectrum jumps.
/// </remarks>
public static class MainFrequency
{
    // A sine on a constant has four unknowns, and the window all but hides the ends.
    internal const int FewestSamples = 8;

    // With less, a drift passes for an oscillation. A signal of just two must not be refused for rounding.
    private const double FewestPeriods = 1.9;

    // The coarse search has so many frequencies to each of the spectrum's.
    private const int Padding = 4;

    /// <summary>The frequency, or 0 for a constant signal.</summary>
    /// <param name="samples">At least 8 finite values, at even times.</param>
    /// <param name="interval">The time between two of them.</param>
    /// <exception cref="ArgumentException">The samples are too few, or show less than two periods.</exception>
    public static double Of(IReadOnlyList<double> samples, double interval)
    {
        ArgumentNullException.ThrowIfNull(samples);
        Require.Above(0, interval, nameof(interval));
        if (samples.Count < FewestSamples || !samples.All(double.IsFinite))
        {
            throw new ArgumentException(
                $"A frequency needs at least {FewestSamples} samples, all finite.",
                nameof(samples)
            );
        }

        if (samples.Min() == samples.Max())
        {
            return 0;
        }

        double[] weights = Window.Hann(samples.Count);
        double[] Centred(IEnumerable<double> values)
        {
            double[] all = [.. values];
            double mean = all.Zip(weights, (value, weight) => value * weight).Sum() / weights.Sum();
            return Array.ConvertAll(all, value => value - mean);
        }

        double Dot(double[] left, double[] right) => weights.Select((weight, i) => weight * left[i] * right[i]).Sum();
        double[] signal = Centred(samples);
        double Explained(double cycles)
        {
            double[] sine = Centred(signal.Select((_, i) => double.SinPi(2 * cycles * i))),
                cosine = Centred(signal.Select((_, i) => double.CosPi(2 * cycles * i)));
            var (bySine, byCosine, both) = (Dot(signal, sine), Dot(signal, cosine), Dot(sine, cosine));
            var (sines, cosines) = (Dot(sine, sine), Dot(cosine, cosine));
            return (bySine * bySine * cosines - 2 * bySine * byCosine * both + byCosine * byCosine * sines)
                / (sines * cosines - both * both);
        }

        Complex[] spectrum =
        [
            .. signal.Zip(weights, (value, weight) => new Complex(value * weight, 0)),
            .. new Complex[(Padding - 1) * signal.Length],
        ];
        Fourier.Forward(spectrum);

        // In cycles per sample. Below one cycle in all, and next to the highest frequency, the fit is ambiguous.
        double spacing = 1.0 / spectrum.Length,
            nudge = 1e-4 * spacing;
        double peak =
            spacing
            * Enumerable.Range(Padding, spectrum.Length / 2 - 2 * Padding).MaxBy(bin => spectrum[bin].Magnitude);
        double Slope(double cycles) => (Explained(cycles + nudge) - Explained(cycles - nudge)) / Dot(signal, signal);
        return
            Bisection.TryFindRoot(
                Slope,
                peak - 2 * spacing,
                peak + 2 * spacing,
                1e-9 * spacing,
                maxIterations: 64,
                out double best
            )
            && best * signal.Length >= FewestPeriods
            ? best / interval
            : throw new ArgumentException(
                "The signal shows no oscillation of two periods or more. It may have settled, or need a longer time."
            );
    }
}
