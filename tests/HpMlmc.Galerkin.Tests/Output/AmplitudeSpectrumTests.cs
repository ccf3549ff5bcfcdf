namespace HpMlmc.Galerkin.Tests;

public class AmplitudeSpectrumTests
{
    [Test]
    public void ASineOnABinHasTheHannWindowsThreeLines()
    {
        var spectrum = AmplitudeSpectrum.Of(
            Signal(3000, t => 1.8 + 0.04 * Math.Sin(2 * Math.PI * 0.19 * t + 1)),
            0.1,
            2000
        );
        double[] expected = new double[1001];
        (expected[37], expected[38], expected[39]) = (0.04 / Math.Sqrt(6), 0.08 / Math.Sqrt(6), 0.04 / Math.Sqrt(6));

        Assert.That(spectrum.Amplitudes, Is.EqualTo(expected).Within(1e-13));
        Assert.That(spectrum.PeakAmplitude, Is.EqualTo(expected[38]).Within(1e-13));
        Assert.That(
            new[] { spectrum.Resolution, spectrum.PeakFrequency, spectrum.Frequencies[^1] },
            Is.EqualTo(new[] { 0.005, 0.19, 5 })
        );
    }

    [Test]
    public void BlocksOverlapByHalfAndTheirAmplitudesAreAveraged([Values(16, 21)] int length)
    {
        double[] signal = Signal(length + length / 2 + 3, t => t * Math.Sin(9 * t * t));
        var first = AmplitudeSpectrum.Of(signal[..length], 0.1, length).Amplitudes;
        var second = AmplitudeSpectrum.Of(signal[(length / 2)..], 0.1, length).Amplitudes;
        Assert.That(
            AmplitudeSpectrum.Of(signal, 0.1, length).Amplitudes,
            Is.EqualTo(first.Zip(second, (a, b) => (a + b) / 2)).Within(1e-14)
        );
    }

    [Test]
    public void BadSignalsAreRefused()
    {
        Assert.That(
            () => AmplitudeSpectrum.Of([1, 2, 3], 0.1, 4),
            Throws.ArgumentException.With.Message.Contains("needs 4 samples")
        );
        Assert.That(
            () => AmplitudeSpectrum.Of([1, double.NaN], 0.1, 2),
            Throws.ArgumentException.With.Message.Contains("Sample 1")
        );
        Assert.That(() => AmplitudeSpectrum.Of([1, 2], 0, 2), Throws.TypeOf<ArgumentOutOfRangeException>());
    }

    private static double[] Signal(int count, Func<double, double> value) =>
        [.. Enumerable.Range(0, count).Select(i => value(0.1 * i))];
}
