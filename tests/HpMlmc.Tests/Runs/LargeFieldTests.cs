using HpMlmc.Sampling.Sums;

namespace HpMlmc.Tests;

/// <summary>Values do not mix, so those of a field on disk must have the bits that they have in a small one.</summary>
public class LargeFieldTests
{
    private const int Period = 7;
    private const int Large = ValueSums.MostHeldValues + 1000;

    [Test]
    public async Task FieldOnDiskHasTheBitsOfOneInMemory([Values] SamplingMethod sampling)
    {
        using var directory = new ScratchDirectory();
        var options = new MlmcOptions
        {
            PilotSamples = [35, sampling == SamplingMethod.MonteCarlo ? 11 : 33, 3],
            Sampling = sampling,
            SamplesToSkip = sampling == SamplingMethod.MonteCarlo ? [new() { Level = 1, Index = 2 }] : [],
        };
        var small = await Mlmc.EstimateAsync(Model(Period), options);

        options = options with { RunDirectory = directory.Path };
        using var source = new CancellationTokenSource();
        int solves = 0;
        var model = Model(Large, () =>
        {
            if (Interlocked.Increment(ref solves) == 19)
            {
                source.Cancel();
            }
        });
        var part = await Mlmc.EstimateAsync(model, options with { Threads = 1 }, null, source.Token);
        Assert.That(part.StopReason, Is.EqualTo(StopReason.Cancelled));
        await Mlmc.EstimateAsync(model, options with { Threads = 3 });

        var large = Mlmc.Open(directory.Path);
        Assert.That(large.Counts(), Is.EqualTo(small.Counts()));
        foreach (var (actual, expected) in large.Quantities.Zip(small.Quantities))
        {
            double[] Repeated(IReadOnlyList<double> values) =>
                [.. Enumerable.Range(0, actual.Space.Length).Select(i => values[i % Period])];
            Assert.That(actual.Means.SequenceEqual(Repeated(expected.Means)));
            Assert.That(actual.Variances.SequenceEqual(Repeated(expected.Variances)));
            Assert.That(Errors(actual), Is.EqualTo(Errors(expected)));
        }
    }

    [Test]
    public async Task TooManyValuesAreRefusedBeforeAnySolve()
    {
        var space = QuantitySpace.Vector(1 << 20);
        var quantities = new Quantities<double>();
        for (int i = 0; i < 17; i++)
        {
            quantities.Add(Quantity.Vector<double>($"field {i}", space, _ => []));
        }

        var model = MlmcModel.Create(Problems.Inputs, new FunctionSolver<double>((_, _, _) => double.NaN), quantities);
        var refusal = await Caught.Async<ArgumentException>(() => Mlmc.EstimateAsync(model, Problems.Options(1)));
        Assert.That(refusal.Message, Does.Contain("17825792 values").And.Contain("16777216"));
    }

    private static double[] Errors(QuantityEstimate estimate) =>
        [
            estimate.StatisticalError,
            estimate.VarianceEstimate.StatisticalError,
            .. estimate.Levels.SelectMany(level => new[] { level.Variance, level.Kurtosis }),
        ];

    /// <summary>A scalar, and a field that repeats itself. Only its last whole period has weight.</summary>
    private static MlmcModel Model(int length, Action onSolve = null)
    {
        double[] weights = new double[length];
        weights.AsSpan(((length / Period) - 1) * Period, Period).Fill(1);
        return MlmcModel.Create(
            Problems.Inputs,
            new FunctionSolver<double>(
                (level, y, _) =>
                {
                    onSolve?.Invoke();
                    return Problems.Solve(level, y);
                },
                levels: 3
            ),
            new Quantities<double>
            {
                { "scalar", value => value },
                Quantity.Vector<double>("field", QuantitySpace.Vector(weights), value =>
                    Enumerable.Range(0, length).Select(i => value * (value + (i % Period))).ToArray()
                ),
            }
        );
    }
}
