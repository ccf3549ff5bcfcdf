namespace HpMlmc.Tests;

/// <summary>The fixtures were stored by format 1, each cancelled midway. They must never be written again.</summary>
public class FormatTests
{
    private static readonly MlmcModel Model = StoredRuns.Model();

    [TestCase(SamplingMethod.MonteCarlo, 3.4026229789128193, 5598)]
    [TestCase(SamplingMethod.QuasiMonteCarlo, 3.3729840671852513, 2404)]
    public async Task RunOfFormat1OpensAndResumes(SamplingMethod sampling, double storedMean, long storedSamples)
    {
        using var directory = StoredRuns.Copy(1, sampling);
        var stored = Mlmc.Open(directory.Path);
        Assert.That(
            (stored.StopReason, stored.Mean, stored.Counts().Sum()),
            Is.EqualTo((StopReason.Cancelled, storedMean, storedSamples))
        );
        Assert.That(stored["curve"].Means, Is.EqualTo(new[] { storedMean, -storedMean }));
        Assert.That(stored["curve"].Space.X1, Is.EqualTo(new[] { 0, 1 }));

        // Cancelled at once, the run has only what it reads from the stored samples.
        var options = new MlmcOptions
        {
            Tolerance = 0.03,
            Sampling = sampling,
            RunDirectory = directory.Path,
            ModelName = "fixture",
        };
        var read = await Mlmc.EstimateAsync(Model, options, null, new(canceled: true));
        Assert.That(read.Counts(), Is.EqualTo(stored.Counts()));
        Assert.That(
            read.Levels.Select(level => level.Variance),
            Is.EqualTo(stored.Levels.Select(level => level.Variance)).Within(1e-11).Percent
        );

        // The error model weighs a level's plain samples against its replicates, and format 1's release weighed
        // otherwise.
        bool isBlended = stored.Levels.Any(level => level.Replicates > 0);
        Assert.That(read.Mean, Is.EqualTo(storedMean).Within(isBlended ? stored.StatisticalError / 100 : 1e-13));
        var resumed = await Mlmc.EstimateAsync(Model, options);
        Assert.That(resumed.Converged);
        Assert.That(resumed.Mean, Is.EqualTo(EllipticProblem.Mean).Within(0.06));
    }
}
