using HpMlmc.Statistics;
using static HpMlmc.Tests.Studies;

namespace HpMlmc.Tests;

public class SolvedTableTests : ScratchFixture
{
    private static readonly InputSample[] Given = [.. Inputs().Draws(50)];

    private MlmcOptions Stored => new() { RunDirectory = Scratch["table"], Threads = 1 };

    [Test]
    public async Task EachRowIsSolvedInItsPlace([Values(0, 3)] int level, [Values(1, 4)] int threads)
    {
        var table = await Mlmc.SolveAsync(Problems.Elliptic, level, Given, new() { Threads = threads });

        Assert.That(table.IsComplete);
        Assert.That(
            table.Rows.Select(row => ($"{row.Input}", row.Fine.Single(), row.Coarse.Length)),
            Is.EqualTo(Given.Select(y => ($"{y}", Problems.Solve(level, y), 0)))
        );
    }

    [Test]
    public async Task WhatIsSaidOfTheEstimateIsIgnored()
    {
        var options = Auto with
        {
            MaxWork = 1,
            MaxSamples = 2,
            MaxLevels = 1,
            MaxUnseenShare = 1e-4,
            Algorithm = MlmcAlgorithm.FixedLevels,
            Statistics = [Statistic.SobolIndices(0.01)],
            RunDirectory = Stored.RunDirectory,
        };

        Assert.That((await Mlmc.SolveAsync(Problems.Elliptic, 2, Given, options)).IsComplete);
        Assert.That((await Mlmc.SolveAsync(Problems.Elliptic, 2, Given, Stored)).IsComplete);
    }

    [Test]
    public async Task FailureNamesItsRowAndTheRestIsKept()
    {
        (bool isBroken, int solves) = (true, 0);
        double Solve(int level, InputSample y)
        {
            solves++;
            return isBroken && y["a"] == Given[40]["a"] ? double.NaN : Problems.Solve(level, y);
        }

        var model = MlmcModel.Create(Inputs(), Solve);
        var failure = await Caught.Async<SampleFailedException>(() => Mlmc.SolveAsync(model, 1, Given, Stored));
        var skipping = await Mlmc.SolveAsync(model, 1, Given, new() { MaxSkippedSamples = 1, Threads = 1 });
        (isBroken, solves) = (false, 0);
        var resumed = await Mlmc.SolveAsync(model, 1, Given, Stored);

        Assert.That(failure.Message, Does.Contain("listed sample 40").And.Contain($"{Given[40]}"));
        Assert.That(
            skipping.Rows.Index().Where(row => row.Item.Fine.IsEmpty).Select(row => row.Index),
            Is.EqualTo([40])
        );
        Assert.That(resumed.Rows.Select(row => row.Fine[0]), Is.EqualTo(Given.Select(y => Problems.Solve(1, y))));
        Assert.That(solves, Is.InRange(10, 14));
        Assert.That(Mlmc.RunSample(model, failure.Sample).Fine, Is.EqualTo(resumed.Rows[40].Fine));
    }

    [Test]
    public async Task CancelledCallGivesItsRowsSoFar()
    {
        using var stop = new CancellationTokenSource();
        double Solve(int level, InputSample y)
        {
            if (y["a"] == Given[20]["a"])
            {
                stop.Cancel();
            }

            return y["z"];
        }

        var model = MlmcModel.Create(Inputs(), Solve);
        var cut = await Mlmc.SolveAsync(model, 0, Given, Stored, null, stop.Token);

        Assert.That(cut.Rows.Count(row => !row.Fine.IsEmpty), Is.InRange(20, 21));
        Assert.That((await Mlmc.SolveAsync(model, 0, Given, Stored)).IsComplete);
    }

    [Test]
    public async Task DirectoryHoldsOneTable()
    {
        async Task RefusesAsync(Func<Task> call) =>
            Assert.That((await Caught.Async<MlmcException>(call)).Message, Does.Contain("another study"));
        await Mlmc.SolveAsync(Problems.Elliptic, 1, Given, Stored);

        await RefusesAsync(() => Mlmc.SolveAsync(Problems.Elliptic, 1, Given[1..], Stored));
        await RefusesAsync(() => Mlmc.SolveAsync(Problems.Elliptic, 0, Given, Stored));
        await RefusesAsync(() => Mlmc.SolveAsync(Problems.Elliptic, 2, Given, Stored));
        await RefusesAsync(() => Mlmc.SolveAsync(MlmcModel.Create(Inputs(), (_, _) => 1.0), 1, Given, Stored));
        await RefusesAsync(() => Mlmc.EstimateAsync(Problems.Elliptic, Stored with { Tolerance = 1 }));
        var anew = await Mlmc.SolveAsync(Problems.Elliptic, 0, Given[..2], Stored with { Overwrite = true });
        Assert.That(anew.Rows.Select(row => row.Fine[0]), Is.EqualTo(Given[..2].Select(y => Problems.Solve(0, y))));
    }

    [Test]
    public async Task LargeFieldIsSolvedAndResumed()
    {
        const int Length = 70_000;
        var model = MlmcModel.Create(
            Inputs(),
            (_, y) => Enumerable.Range(0, Length).Select(i => i * y["z"]).ToArray(),
            QuantitySpace.Vector(Length)
        );
        for (int call = 0; call < 2; call++)
        {
            var table = await Mlmc.SolveAsync(model, 1, Given[..3], Stored);
            Assert.That(
                table.Rows.Select(row => row.Fine[^1]),
                Is.EqualTo(Given[..3].Select(y => (Length - 1) * y["z"]))
            );
        }
    }

    [Test]
    public async Task EstimateDrawsOnATableOfFields()
    {
        var model = MlmcModel.Create(
            Inputs(),
            (level, y) => new[] { y["a"], y["z"] * y["z"] * (1 + (level * y["a"])) },
            QuantitySpace.Vector(2)
        );
        await Mlmc.SolveAsync(model, 1, Given[..20], Stored);
        var result = await Mlmc.EstimateAsync(model, OnLevels(2, 0.1) with { EarlierSolves = [Stored.RunDirectory] });

        Assert.That(result.Notes(), Is.Empty);
        Assert.That(result.Quantities[0].Means, Is.EqualTo(new[] { 0.5, 1.5 }).Within(0.1));
    }

    [Test]
    public void BadTableIsRefusedAtOnce()
    {
        void Refuses(MlmcModel model, int level, params InputSample[] inputs) =>
            Assert.That(() => _ = Mlmc.SolveAsync(model, level, inputs), Throws.InstanceOf<ArgumentException>());

        Refuses(Problems.Elliptic, 0);
        Refuses(Problems.Elliptic, -1, Given);
        Refuses(MlmcModel.Create(Inputs(), Problems.Solver, Quantity.Scalar<double>("Q", value => value)), 10, Given);
        Refuses(Problems.Elliptic, 0, new InputSample(("a", 0.5)));
        Refuses(Problems.Elliptic, 0, new InputSample(("a", 0.5), ("z", double.NaN)));
        Refuses(Problems.European, 0, Given);
    }
}
