using System.Text.Json;
using HpMlmc.Jobs.Files;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Tests;

/// <summary>The fixtures are released, and must never be written anew.</summary>
public class Format2Tests
{
    private const string TableFixture = "Table";

    [TestCase(SamplingMethod.MonteCarlo, 2.9736687568450417, 1300)]
    [TestCase(SamplingMethod.QuasiMonteCarlo, 3.382154389779739, 1577)]
    public async Task RunOfFormat2OpensAndResumes(SamplingMethod sampling, double storedMean, long storedSamples)
    {
        using var directory = StoredRuns.Copy(2, sampling);
        var stored = StoredRuns.AssertOpens(directory.Path, storedMean, storedSamples);

        // How the levels are blended and judged may change, but not their moments.
        var read = await StoredRuns.ReadAsync(sampling, directory.Path);
        Assert.That(
            read.Levels.Select(level => (level.Samples, level.Variance, level.Kurtosis)),
            Is.EqualTo(stored.Levels.Select(level => (level.Samples, level.Variance, level.Kurtosis)))
        );

        var resumed = await Mlmc.EstimateAsync(StoredRuns.Model(), StoredRuns.Options(sampling, directory.Path));
        Assert.That(resumed.Converged);
        Assert.That(resumed.Kinds(), Has.None.EqualTo(WarningKind.StoredSamplesMissing));
        Assert.That(resumed.Mean, Is.EqualTo(EllipticProblem.Mean).Within(0.06));
    }

    [Test]
    public async Task TableOfFormat2OpensAndResumes()
    {
        using var directory = StoredRuns.Copy(2, TableFixture);
        var stored = Mlmc.Open(directory.Path);
        var table = Mlmc.OpenSamples(directory.Path, StoredRuns.Model());
        Assert.That(
            table.Samples.Count(sample => sample.Values[1].Fine[1] == -Problems.Solve(sample.Id.Level, sample.Input)),
            Is.EqualTo(70)
        );
        Assert.That(table.Estimate(Statistic.Quantile(0.5)).Value, Is.EqualTo(stored.Statistics[0].Value));

        var read = await Mlmc.EstimateAsync(StoredRuns.Model(), TableOptions(directory.Path));
        Assert.That(
            read.Statistics.Select(one => one.Value),
            Is.EqualTo(stored.Statistics.Select(one => one.Value)).Within(1e-12)
        );
    }

    [Test]
    public async Task AutomaticRunOfFormat2OpensAndResumes()
    {
        using var directory = StoredRuns.Copy(2, SamplingMethod.Auto);
        var stored = Mlmc.Open(directory.Path);
        Assert.That((stored.Levels[0].IsLeftOut, stored.Levels[1].FitPoints > 0), Is.EqualTo((true, true)));

        // Only values that still belong to their fit points give so small an error.
        var read = await RunAutomaticAsync(directory.Path, 0.02, new(canceled: true));
        Assert.That(read.Counts(), Is.EqualTo(stored.Counts()));
        Assert.That(read.Levels[1].Mean, Is.EqualTo(1.05 * Problems.UnresolvedMean).Within(1e-3));

        var resumed = await RunAutomaticAsync(directory.Path, 0.01);
        Assert.That(resumed.Converged);
        Assert.That(resumed.Mean, Is.EqualTo(Problems.UnresolvedMean).Within(0.01));

        // The old samples and fit points have no inputs, so only the new ones can be exported.
        var solves = new StoredSolves(directory.Path).Read(out long unkept);
        Assert.That(unkept, Is.EqualTo(stored.Counts().Sum()));
        Assert.That(solves.Select(solve => solve.Inputs.Length).Distinct(), Is.EqualTo(new[] { 2 }));
    }

    [Test]
    public void NoteOnAFailedSampleKeepsItsNames()
    {
        const string Note = """
            {"sample":{"seed":1,"level":2,"replicate":null,"index":3,"isFitPoint":true,"isAlone":true},"reason":"bad"}
            """;
        var sample = new SampleId
        {
            Seed = 1,
            Level = 2,
            Index = 3,
            IsFitPoint = true,
            IsUnpaired = true,
        };
        Assert.That(
            JsonSerializer.Deserialize(Note, JobJson.Default.TaskFailure),
            Is.EqualTo(new TaskFailure(sample, "bad"))
        );
    }

    [TestCase("""{"level":2,"replicate":-1}""", 1, 0, 0)]
    [TestCase("""{"level":2,"replicate":7,"isAlone":false}""", 1, 1, 7)]
    [TestCase("""{"level":2,"replicate":-2,"isAlone":true}""", null, 2, 0)]
    public void ListOfATaskKeepsItsStreams(string stream, int? coarse, int design, int copy)
    {
        string list = $$"""{"runId":"r","cores":1,"tasks":[[{"stream":{{stream}},"start":3,"end":9}]]}""";
        Assert.That(
            JsonSerializer.Deserialize(list, JobJson.Default.Assignment).Tasks[0][0],
            Is.EqualTo(new SampleRange(new(new(2, coarse), design, copy), 3, 9))
        );
    }

    private static Task<MlmcResult> RunAutomaticAsync(
        string directory,
        double tolerance,
        CancellationToken token = default
    ) =>
        Mlmc.EstimateAsync(
            MlmcModel.Create(Problems.Inputs, Problems.Unresolved),
            Problems.Options(tolerance) with
            {
                Sampling = SamplingMethod.Auto,
                RunDirectory = directory,
            },
            null,
            token
        );

    private static MlmcOptions TableOptions(string directory) =>
        new()
        {
            PilotSamples = [50, 15, 5],
            KeepSamples = true,
            Statistics = [Statistic.Quantile(0.5), Statistic.SobolIndices()],
            RunDirectory = directory,
        };
}
