using HpMlmc.Driver;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;
using HpMlmc.Storage;

namespace HpMlmc.Tests;

public class ChangedModelTests : ScratchFixture
{
    private static double _staticFactor;

    private MlmcOptions Options => Problems.Options(0.3) with { RunDirectory = Scratch["run"], Threads = 1 };

    [SetUp]
    public void Start() => _staticFactor = 1;

    [Test]
    public async Task ChangeIsRefusedWhereverItHides(
        [Values("captured", "static", "file", "quantity", "fine level")] string place,
        [Values] bool named,
        [Values] SamplingMethod sampling
    )
    {
        double[][] captured =
        [
            [1],
        ];
        void Set(double factor)
        {
            double At(string here) => here == place ? factor : 1;
            (captured[0], _staticFactor) = ([At("captured"), At("quantity"), At("fine level")], At("static"));
            File.WriteAllBytes(Scratch["input"], BitConverter.GetBytes(At("file")));
        }

        var solver = new FunctionSolver<double>(
            (level, y, _) =>
                Problems.Solve(level, y)
                * captured[0][0]
                * _staticFactor
                * BitConverter.ToDouble(File.ReadAllBytes(Scratch["input"]))
                * (level == 2 ? captured[0][2] : 1)
        );
        var model = MlmcModel.Create(
            Problems.Inputs,
            solver,
            Quantity.Scalar<double>("Q", value => value * captured[0][1])
        );
        var options = Options with { ModelName = named ? "v1" : null, Sampling = sampling };
        Set(1);
        var first = await Mlmc.EstimateAsync(model, options);

        Set(1.000001);
        var refusal = await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(model, options));
        Assert.That(
            refusal.Message,
            Does.Contain($"other values for stored samples of level {(place == "fine level" ? 2 : 0)}")
        );
        Assert.That(Mlmc.Open(options.RunDirectory).Converged);

        Set(1 + 1e-13);
        var resumed = await Mlmc.EstimateAsync(model, options);
        Assert.That(resumed.Bits(), Is.EqualTo(first.Bits()));
        Assert.That(resumed.Kinds(), Is.EqualTo(first.Kinds()));
    }

    [Test]
    public async Task ChangedThresholdIsRefusedThoughTheFirstSampleAgrees()
    {
        double first = Problems.Inputs.DrawQuasi(seed: 0, level: 0, replicate: 0, index: 0)["a"];
        var options = Options with { Sampling = SamplingMethod.QuasiMonteCarlo, PilotSamples = [1024] };
        await Problems.EstimateAsync((_, y) => Math.Abs(y["a"] - first) < 0.1 ? 1 : 0, options);
        await Caught.Async<MlmcException>(() =>
            Problems.EstimateAsync((_, y) => Math.Abs(y["a"] - first) < 0.2 ? 1 : 0, options)
        );
    }

    [Test]
    public async Task AcceptedChangeGoesOnAndIsNeverForgotten()
    {
        static double Changed(int level, InputSample y) => 1.001 * Problems.Solve(level, y);
        var first = await Problems.EstimateAsync(Problems.Solve, Options);
        var accepted = await Problems.EstimateAsync(
            Changed,
            Options with
            {
                Tolerance = 0.1,
                AcceptChangedModel = true,
            }
        );
        Assert.That(accepted.Levels[0].Samples, Is.GreaterThan(first.Levels[0].Samples));
        Assert.That(accepted.Kinds(), Is.EqualTo(new[] { WarningKind.ModelChanged }));

        // Cancelled at once, this run repeats nothing and knows only what is stored.
        var later = await Mlmc.EstimateAsync(Problems.Elliptic, Options, null, new(canceled: true));
        Assert.That(later.Kinds(), Does.Contain(WarningKind.ModelChanged));
    }

    [Test]
    public async Task ModelThatScattersResumesUnlessItHasChangedFarMore()
    {
        var own = new Random(1);
        Task<MlmcResult> Run(double factor) =>
            Problems.EstimateAsync(
                (level, y) => Problems.Solve(level, y) * (factor + 1e-6 * own.NextDouble()),
                Options with
                {
                    ModelName = "noisy",
                }
            );

        await Run(1);
        Assert.That(
            (await Run(1)).Kinds(),
            Is.EqualTo(new[] { WarningKind.NotRepeatable, WarningKind.StoredSamplesUnchecked })
        );
        await Caught.Async<MlmcException>(() => Run(1.01));
    }

    [Test]
    public async Task CostlyModelIsRepeatedOnlyForANewRevision()
    {
        var options = Options with { PilotSamples = [2, 2] };
        await Mlmc.EstimateAsync(new CostlySolver("v1").Model, options);

        async Task<(int Solves, bool IsUnchecked)> Resume(CostlySolver solver)
        {
            var result = await Mlmc.EstimateAsync(solver.Model, options);
            return (solver.Solves, result.Kinds().Contains(WarningKind.StoredSamplesUnchecked));
        }

        Assert.That(await Resume(new("v1")), Is.EqualTo((0, true)));
        Assert.That(await Resume(new("rebuilt")), Is.EqualTo((3, false)));
        Assert.That(await Resume(new("rebuilt")), Is.EqualTo((0, true)));
        await Caught.Async<MlmcException>(() => Resume(new("edited", factor: 2)));
        await Caught.Async<MlmcException>(() => Resume(new("edited", factor: 2)));
    }

    [Test]
    public async Task RevisionThatWasNotCheckedStaysDue()
    {
        var options = Options with { PilotSamples = [2, 2] };
        var edited = new CostlySolver("edited", factor: 2);
        await Mlmc.EstimateAsync(new CostlySolver("v1").Model, options);
        var cancelled = await Mlmc.EstimateAsync(edited.Model, options, null, new(canceled: true));
        Assert.That(cancelled.ToString(), Does.Contain("The solver has changed"));
        await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(edited.Model, options));
    }

    [Test]
    public async Task CostlyRepeatIsLeftToTheExecutor()
    {
        var options = Options with { PilotSamples = [2, 2] };
        var edited = new CostlySolver("edited", factor: 2);
        await Mlmc.EstimateAsync(new CostlySolver("v1").Model, options);

        var blind = await Mlmc.EstimateAsync(edited.Model, options with { Executor = new Executor() });
        Assert.That((edited.Solves, blind.Kinds().Contains(WarningKind.StoredSamplesUnchecked)), Is.EqualTo((0, true)));
        await Caught.Async<MlmcException>(() =>
            Mlmc.EstimateAsync(edited.Model, options with { Executor = new RepeatingExecutor() })
        );
    }

    [Test]
    public async Task OutageOnOneLevelDoesNotPassAsChecked()
    {
        static double Away(int level, InputSample y) =>
            level == 0 ? Problems.Solve(level, y) : throw new SolverUnavailableException("away");
        var options = Options with { PilotSamples = [4, 2] };
        await Problems.EstimateAsync(Problems.Solve, options);
        await Caught.Async<SolverUnavailableException>(() => Problems.EstimateAsync(Away, options));

        var result = await Problems.EstimateAsync(Away, options with { Executor = new Executor() });
        Assert.That(
            result.Warnings.Single(warning => warning.Kind == WarningKind.StoredSamplesUnchecked).Level,
            Is.EqualTo(1)
        );
    }

    [Test]
    public async Task StoredSampleThatKeepsFailingIsNotSkipped()
    {
        int failures = 0;
        var options = Options with { PilotSamples = [4], MaxSkippedSamples = 5 };
        Task<MlmcResult> Run() =>
            Problems.EstimateAsync(
                (level, y) => failures-- > 0 ? throw new IOException("no licence") : Problems.Solve(level, y),
                options
            );

        var first = await Run();
        failures = 2;
        Assert.That((await Run()).Kinds(), Is.EqualTo(first.Kinds()));
        failures = 3;
        Assert.That((await Caught.Async<SampleFailedException>(Run)).Reason, Is.EqualTo("no licence"));
    }

    private class Executor : SampleExecutor;

    private sealed class RepeatingExecutor : Executor, IRepeatHost
    {
        public async Task RepeatAsync(
            Study study,
            RunStore store,
            SampleRange range,
            SampleLedger ledger,
            CancellationToken cancellation
        )
        {
            using var runner = new LocalRunner(study);
            await runner.RunAsync([range], ledger, cancellation);
        }
    }

    /// <summary>Its solves count as minutes, since each occupies a vast number of cores for a millisecond.</summary>
    private sealed class CostlySolver(string revision, double factor = 1) : ILevelSolver<double>
    {
        public int Solves { get; private set; }

        public int LevelCount => 2;

        public MlmcModel Model => MlmcModel.Create(Problems.Inputs, this, Quantity.Scalar<double>("Q", value => value));

        public LevelInfo Describe(int level) => new() { Cores = 1_000_000, Revision = revision };

        public double Solve(int level, InputSample input, SolveContext context)
        {
            Solves++;
            Thread.Sleep(1);
            return factor * Problems.Solve(level, input);
        }
    }
}
