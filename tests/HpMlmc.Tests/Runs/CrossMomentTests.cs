using HpMlmc.Designs;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;
using HpMlmc.Statistics;
using HpMlmc.Storage;

namespace HpMlmc.Tests;

/// <summary>Format 1 has no mixed sums. What stands in for them is held against the samples' own.</summary>
public class CrossMomentTests
{
    [Test]
    public void ImputedSumIsExactForValuesInProportion([Values(1, ValueSums.MostHeldValues + 1)] int length)
    {
        double[] skewed = [0.1, 0.2, 0.3, 0.5, 1, 2, 7, 20];
        (double Fine, double Coarse)[] samples = [.. skewed.Select(x => (3 * x + 1, 2 * x - 5))];
        Assert.That(Imputed(samples, length), Is.All.EqualTo(SquaredProducts(samples)).Within(1e-10).Percent);
    }

    [Test]
    public void ImputedSumIsRightForNormalValues([Values(0, 0.1, -0.3)] double slope)
    {
        var random = new RandomStream();
        random.Reset(1, 1, 0);
        (double Fine, double Coarse)[] samples =
        [
            .. Enumerable
                .Range(0, 1 << 16)
                .Select(_ => random.NextNormal())
                .Select(x => ((1 + slope) * x + 0.1 * random.NextNormal(), x)),
        ];

        // Each of the two has a standard error of about 1.2%.
        Assert.That(Imputed(samples, 1)[0], Is.EqualTo(SquaredProducts(samples)).Within(5).Percent);
    }

    [Test]
    public async Task StoredRunHasAboutTheErrorOfItsSamples(
        [Values(1, 2)] int format,
        [Values(SamplingMethod.MonteCarlo, SamplingMethod.QuasiMonteCarlo)] SamplingMethod sampling
    )
    {
        using var directory = StoredRuns.Copy(format, sampling);
        var read = await StoredRuns.ReadAsync(sampling, directory.Path);

        // The same samples are computed again, now with their mixed sums.
        var study = new Study(StoredRuns.Model(), StoredRuns.Options(sampling, directory.Path), DesignRegistry.For);
        using var store = RunStore.Open(study);
        using var runner = new LocalRunner(study);
        var again = new SampleLedger();
        await runner.RunAsync(
            store.Ledger.Streams.SelectMany(stream =>
                store.Ledger.Blocks(stream).Select(block => new SampleRange(stream, block.Start, block.End))
            ),
            again,
            default
        );

        double Sum(SampleLedger ledger, int level) =>
            SampleBlock.Total([.. ledger.Blocks(level)]).Cross.SquaredProducts(0, 1)[0];
        double[] ratios = [Sum(store.Ledger, 1) / Sum(again, 1), Sum(store.Ledger, 2) / Sum(again, 2)];
        double error = new Analysis.RunState(study, again, read.Levels.Count).Quantities[0].Variance.Error.Statistical;
        double percent = format == 1 ? 5 : 1e-7;
        Assert.That(ratios, Is.All.EqualTo(1).Within(percent).Percent);
        Assert.That(
            read.Quantities[0].VarianceEstimate.StatisticalError,
            Is.EqualTo(error).Within(percent / 2).Percent
        );
    }

    private static double SquaredProducts((double Fine, double Coarse)[] samples)
    {
        (double fine, double coarse) = (samples.Average(pair => pair.Fine), samples.Average(pair => pair.Coarse));
        return samples.Sum(pair => Math.Pow(Math.Pow(pair.Fine - fine, 2) - Math.Pow(pair.Coarse - coarse, 2), 2));
    }

    /// <summary>Writes the samples as a block of format 1 whose values are all alike, and reads C₂₂ of some.</summary>
    private static double[] Imputed((double Fine, double Coarse)[] samples, int length)
    {
        var (correction, pair, costs) = (
            new FieldMoments(length),
            new FieldMoments(2 * length, true),
            new FieldMoments(3, true)
        );
        foreach ((double fine, double coarse) in samples)
        {
            correction.Add([.. Enumerable.Repeat(fine - coarse, length)]);
            pair.Add([.. Enumerable.Repeat(fine, length), .. Enumerable.Repeat(coarse, length)]);
            costs.Add([1, 1, 1]);
        }

        var writer = new BinaryWriter(new MemoryStream());
        writer.Write(0L);
        writer.Write((long)samples.Length);
        writer.Write(1.0);
        writer.Write(false);
        correction.Write(writer);
        writer.Write(true);
        pair.Write(writer);
        costs.Write(writer);
        writer.BaseStream.Position = 0;
        var sums = SampleBlock.Read(new BinaryReader(writer.BaseStream), format: 1).Cross.SquaredProducts(0, length);
        return [sums[0], sums[length / 2], sums[^1]];
    }
}
