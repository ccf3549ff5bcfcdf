using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static System.FormattableString;
using static HpMlmc.Tests.Studies;

namespace HpMlmc.Tests;

public class EarlierTableTests : ScratchFixture
{
    private const string Header = "level,a,z,Q";

    private MlmcOptions Options => OnLevels(2, 0.3) with { EarlierSolves = [Scratch["old.csv"]] };

    [Test]
    public async Task TableMakesTheFitBetter()
    {
        var inputs = new RandomInputs { { "x", new ContinuousUniform(-2, 2), 3 } };
        static double Model(int level, InputSample y) =>
            Math.Sin(y.Values[0] * y.Values[1]) + Math.Cos(2 * y.Values[2]);
        var rows = inputs
            .Draws(300)
            .Select(y => Invariant($"{Model(0, y):G6};{y.Values[2]};{y.Values[0]};{y.Values[1]}"));
        File.WriteAllLines(Scratch["old.csv"], ["Q;x[2];x[0];x[1]", .. rows.Select(row => row.Replace('.', ','))]);
        async Task<double> MissAsync(params string[] earlier)
        {
            var options = OnLevels(1, 1e-6) with { MaxWork = 80, WarmUp = [20], EarlierSolves = earlier };
            var fit = (await Mlmc.EstimateAsync(inputs, Model, options)).Fit;
            return Enumerable
                .Range(0, 100)
                .Select(i => inputs.Draw(5, 0, i))
                .Rms(y => fit.Predict(y).Value - Model(0, y));
        }

        Assert.That(await MissAsync(Scratch["old.csv"]), Is.LessThan(await MissAsync() / 10));
    }

    [TestCase("level,a,z,Q\n0,0.5,1,2\n0,0.4,1,2\n0,0.5,1,2.5", "Lines 2 and 4 have the same inputs on level 0")]
    [TestCase("level,a,z,Q fine,Q coarse\n0,0.5,1,2,0\n1,0.5,1,3,0", "Lines 2 and 3 have the same inputs on level 0")]
    [TestCase("level,a,z,Q fine,Q coarse,paired\n1,0.5,1,3,2,2", "Line 2 has 2 under 'paired'")]
    [TestCase("level,a,z,Q\n0,0.5,1,2\n0,0.4,,2", "Line 3 has no value of 'z'")]
    [TestCase("level,a,z,Q\n0,0.5,1,2\n0,0.4,1,NaN", "Line 3 has 'NaN'")]
    [TestCase("level,a,z,Q\n0.5,0.5,1,2", "Line 2 has the level 0.5")]
    [TestCase("id,level,a,z,Q\n1,0,0.5,1,2\n2,0,0.25,2,4\nTotal,0,0.75,3,6", "Line 4 looks like a total")]
    [TestCase("a,z,Q\n0.5,1,2", "no column named 'level'")]
    [TestCase("level,a,z,lift\n0,0.5,1,2", "no column named 'Q'")]
    [TestCase("level,a,z,Q", "no numbers")]
    [TestCase("", "empty")]
    [TestCase("level,a,z,Q\n0,0.5,1,2", "another model's: on level 0 'Q' is 2 there")]
    public async Task FaultIsNamed(string text, string words)
    {
        File.WriteAllText(Scratch["old.csv"], text);
        var refusal = await Caught.Async<MlmcException>(() => Problems.EstimateAsync(Problems.Solve, Options));
        Assert.That(refusal.Message, Does.Contain(words).And.Contain("old.csv"));
    }

    [Test]
    public async Task TooManyRowsAreRefused()
    {
        File.WriteAllLines(Scratch["old.csv"], [Header, .. Enumerable.Repeat("0,1,1,1", 100_001)]);
        var refusal = await Caught.Async<MlmcException>(() => Problems.EstimateAsync(Problems.Solve, Options));
        Assert.That(refusal.Message, Does.Contain("at most 100000 rows"));
    }

    [Test]
    public async Task InputCalledLevelIsNotTheLevel()
    {
        var inputs = new RandomInputs { { "level", new DiscreteUniform(0, 1) } };
        File.WriteAllText(Scratch["old.csv"], "level,Q\n0,0\n1,1");
        Task<MlmcResult> RunAsync(int levels) =>
            Mlmc.EstimateAsync(inputs, (_, y) => y["level"], Options with { MaxLevels = levels });

        Assert.That((await RunAsync(1)).Notes(), Is.Empty);
        Assert.That((await Caught.Async<MlmcException>(() => RunAsync(2))).Message, Does.Contain("'input level'"));
    }

    [Test]
    public async Task CoarseValueOfZeroIsASolve()
    {
        static double Payoff(int level, InputSample y) => Math.Max(0, y["z"] + (0.5 * level));
        var rows = Inputs().Draws(100).Select(y => Invariant($"1,{y["a"]},{y["z"]},{Payoff(1, y)},{Payoff(0, y)}"));
        File.WriteAllLines(Scratch["old.csv"], ["level,a,z,Q fine,Q coarse", .. rows]);

        Assert.That((await Problems.EstimateAsync(Payoff, Options)).Notes(), Is.Empty);
    }

    [Test]
    public async Task RowsThatAreLeftOutAreCounted()
    {
        var old = await Problems.EstimateAsync(
            Problems.Solve,
            OnLevels(1, 1) with
            {
                KeepSamples = true,
                RunDirectory = Scratch["old"],
            }
        );
        InputSample own = new(("a", 0.5), ("z", 1));
        var copied = old.KeptSamples.Samples.Take(3).Select(sample => Row(0, sample.Input));
        File.WriteAllLines(
            Scratch["old.csv"],
            [Header, Row(0, own), Row(0, own), Row(5, own), Row(0, new(("a", 2), ("z", 1))), .. copied]
        );
        var both = Options with { EarlierSolves = [Scratch["old.csv"], Scratch["old"]] };

        Assert.That(
            (await Problems.EstimateAsync(Problems.Solve, both)).Notes(),
            Does.Contain("4 are not used, since they repeat others")
                .And.Contain("1 is not used, since this run lacks their level")
                .And.Contain("1 is not used, since their inputs cannot occur")
        );
    }

    [TestCase(2), TestCase(4)]
    public async Task LoneSolvesKeepToTheBudget(int level)
    {
        File.WriteAllLines(Scratch["old.csv"], [Header, .. Inputs().Draws(200).Select(y => Row(level, y))]);
        var result = await Problems.EstimateAsync(
            Problems.Solve,
            Auto with
            {
                MaxWork = 600,
                EarlierSolves = Options.EarlierSolves,
            }
        );

        Assert.That(result.TotalWork, Is.AtMost(600));
        Assert.That(result.Notes(), Does.Contain("lack the level below"));
    }

    private static string Row(int level, InputSample y) =>
        Invariant($"{level},{y["a"]},{y["z"]},{Problems.Solve(level, y)}");
}
