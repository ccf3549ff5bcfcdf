using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>The amplitude spectrum of an evenly sampled signal, averaged over windowed blocks.</summary>
public sealed class AmplitudeSpectrum
{
    private readonly int _peak;

    private AmplitudeSpectrum(double[] amplitudes, double duration)
    {
        Resolution = 1 / duration;
        Amplitudes = Array.AsReadOnly(amplitudes);
        Frequencies = [.. Enumerable.Range(0, amplitudes.Length).Select(bin => bin / duration)];
        _peak = Enumerable.Range(1, amplitudes.Length - 1).MaxBy(bin => amplitudes[bin]);
    }

    /// <summary>The frequencies, from zero to half the sampling rate.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>The amplitude at each frequency.</summary>
    public IReadOnlyList<double> Amplitudes { get; }

    /// <summary>The spacing Δf of the frequencies: one over a block's duration.</summary>
    public double Resolution { get; }

    /// <summary>The frequency above zero with the largest amplitude.</summary>
    public double PeakFrequency => Frequencies[_peak];

    /// <summary>The amplitude at <see cref="PeakFrequency"/>.</summary>
    public double PeakAmplitude => Amplitudes[_peak];

    /// <summary>
    /// Cuts the signal into as many blocks of n samples as fit with half overlap, removes each block's mean, applies a
    /// Hann window w and averages 2·|FFT|/(n·rms(w)) over the blocks. This scaling keeps the power: the squared
    /// amplitudes around a sine of amplitude A sum to A², and its peak is √(2/3)·A where it falls on one of the
    /// frequencies.
    /// </summary>
    /// <param name="samples">The signal, which must be finite.</param>
    /// <param name="interval">The time between two samples.</param>
    /// <param name="blockLength">The number n of samples in a block, at least 2.</param>
    public static AmplitudeSpectrum Of(IReadOnlyList<double> samples, double interval, int blockLength)
    {
        Validate(samples, interval, blockLength);
        double[] window = Window.HannPeriodic(blockLength);
        int hop = blockLength / 2;
        int blocks = (samples.Count - blockLength) / hop + 1;
        double scale = 2 / (blocks * Math.Sqrt(blockLength * window.Sum(w => w * w)));
        double[] amplitudes = new double[blockLength / 2 + 1];
        for (int block = 0; block < blocks; block++)
        {
            double[] values = [.. Enumerable.Range(block * hop, blockLength).Select(i => samples[i])];
            double mean = values.Average();
            Complex[] transform = [.. values.Zip(window, (value, w) => new Complex((value - mean) * w, 0))];
            Fourier.Forward(transform, FourierOptions.NoScaling);
            for (int bin = 0; bin < amplitudes.Length; bin++)
            {
                amplitudes[bin] += scale * transform[bin].Magnitude;
            }
        }

        return new(amplitudes, blockLength * interval);
    }

    private static void Validate(IReadOnlyList<double> samples, double interval, int blockLength)
    {
        ArgumentNullException.ThrowIfNull(samples);
        ArgumentOutOfRangeException.ThrowIfLessThan(blockLength, 2);
        if (!(interval > 0 && double.IsFinite(interval)))
        {
            throw new ArgumentOutOfRangeException(
                nameof(interval),
                "The time between samples must be positive and finite."
            );
        }

        if (samples.Count < blockLength)
        {
            throw new ArgumentException(
                Invariant($"A block needs {blockLength} samples, but there are {samples.Count}."),
                nameof(samples)
            );
        }

        for (int i = 0; i < samples.Count; i++)
        {
            if (!double.IsFinite(samples[i]))
            {
                throw new ArgumentException(Invariant($"Sample {i} is {samples[i]}."), nameof(samples));
            }
        }
    }
}
