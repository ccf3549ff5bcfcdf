using HpMlmc.Analysis;
using HpMlmc.Designs;
using HpMlmc.Driver;
using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Sampling;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Designs;

/// <summary>A design that the core has never heard of is planned for, sampled, stored and blended.</summary>
public class NewDesignTests : ScratchFixture
{
    private static readonly RandomInputs Inputs = new() { { "z", new Normal(0, 1), 30 } };

    private static readonly MlmcOptions Options = Problems.Options(5e-3) with { Threads = 1 };

    [Test]
    public async Task AntitheticPairsSaveWorkAndGiveATrueError()
    {
        var results = await Trials.RunAsync(20, seed => RunAsync(Model(), Options with { Seed = seed }));
        var plain = await Mlmc.EstimateAsync(Model(), Options);
        Assert.That(results.Count(result => result.Converged && result.Interval.Contains(0.1)), Is.AtLeast(18));
        Assert.That(results.Rms(result => result.Mean - 0.1), Is.AtMost(5e-3));
        Assert.That(results.Average(result => result.TotalWork), Is.LessThan(0.2 * plain.TotalWork));
        Assert.That(results.Average(result => result.Variance), Is.EqualTo(1.02).Within(0.03));
    }

    [Test]
    public async Task InterruptedRunEndsWithTheSameBits()
    {
        var options = Options with { RunDirectory = Scratch.Path };
        using var source = new CancellationTokenSource();
        var interrupted = Model(sample =>
        {
            if (sample is { Design: Mirrored.Name, Index: 301 })
            {
                source.Cancel();
            }
        });
        Assert.That((await RunAsync(interrupted, options, source.Token)).StopReason, Is.EqualTo(StopReason.Cancelled));
        Assert.That((await RunAsync(Model(), options)).Bits(), Is.EqualTo((await RunAsync(Model(), Options)).Bits()));
    }

    private static MlmcModel Model(Action<SampleId?> onSolve = null) =>
        MlmcModel.Create(
            Inputs,
            new FunctionSolver<double>(
                (level, y, context) =>
                {
                    onSolve?.Invoke(context.Sample);
                    double z = y.Values.ToArray().Sum() / Math.Sqrt(30);
                    return (z + 0.1 * z * z) * (1 + 0.05 * Math.Pow(0.25, level));
                }
            ),
            Quantity.Scalar<double>("Q", value => value)
        );

    private static Task<MlmcResult> RunAsync(MlmcModel model, MlmcOptions options, CancellationToken token = default) =>
        Estimator.RunAsync(
            new(model, options, study =>
                [.. DesignRegistry.For(study), new Mirrored(study, DesignRegistry.For(study).Count())]
            ),
            null,
            token
        );

    /// <summary>Each random input is followed by its negative.</summary>
    private sealed class Mirrored(Study study, int id) : IEstimatingDesign, ITriedDesign
    {
        public const string Name = "mirrored";
        private const int FirstTrial = 64;

        public int Id => id;

        public bool IsOffered => true;

        public string Description => "antithetic pairs";

        public bool KeepsValues => true;

        public InputSample Draw(Models.Group group, int copy, long index) =>
            Inputs.FromValues([
                .. Inputs
                    .Draw(~study.Options.Seed, group.Level, index / 2)
                    .Values.ToArray()
                    .Select(z => index % 2 == 0 ? z : -z),
            ]);

        public SampleId Mark(SampleId sample, Models.Group group, int copy) => sample with { Design = Name };

        public Extent Balanced(Extent extent) => new(2 * Math.Ceiling(extent.Points / 2));

        public ISampleSet Collect(Models.Group group, IReadOnlyList<IReadOnlyList<SampleBlock>> copies) =>
            SampleBlock.Total(copies[0]) is var all ? new Pairs(all, ValueRow.All(group, all)) : null;

        public Purchase Trial(Standing standing, IReadOnlyList<double> totals) =>
            new([
                .. standing.Terms.Select(
                    (term, l) =>
                        new Allocation(
                            standing.TargetOf(l, term.Counts.With(id, new(totals[l] > 8 * FirstTrial ? FirstTrial : 0)))
                        )
                ),
            ]);

        public SampleCounts Step(Forecast forecast, SampleCounts least, SampleCounts now) =>
            now.Plus(id, Math.Ceiling(CountSearch.Step * now[id].Points));

        public IEnumerable<SampleCounts> Candidates(
            Forecast forecast,
            SampleCounts least,
            double most,
            double allowed
        ) =>
            least[id].Total == 0
                ? []
                : [forecast.First(least[id].Points, most, points => least.With(id, new(points)), allowed)];
    }

    private sealed class Pairs(SampleBlock all, ValueRow[] rows) : ISampleSet
    {
        public Extent Size => new(rows.Length < 4 ? 0 : rows.Length / 2 * 2);

        public IEnumerable<SampleBlock> AsIndependent => [all];

        public ISampleSet WithoutCoarse(Func<SampleBlock, SampleBlock> view) =>
            new Pairs(view(all), [.. rows.Select(row => row.WithoutCoarse())]);

        public TermEstimate Estimate(ITelescopingSum sum, GroupState group, Scatter single)
        {
            ScalarMoments OfPairs(Contribution contribution)
            {
                var (moments, two) = (new ScalarMoments(), new double[2]);
                foreach (var pair in rows.Chunk(2).Where(pair => pair.Length == 2))
                {
                    contribution(pair[0], two.AsSpan(0, 1));
                    contribution(pair[1], two.AsSpan(1, 1));
                    moments.Add(two.Average());
                }

                return moments;
            }

            var integrand = sum.Integrand(group);
            var pairs = OfPairs(integrand.Contribution);
            return new(
                () => integrand.Term(contribution => [OfPairs(contribution).Mean]),
                new(Size, new Scatter(pairs.Variance, 3 + pairs.ExcessKurtosis).Expected(pairs.Count) / pairs.Count)
            );
        }
    }
}
