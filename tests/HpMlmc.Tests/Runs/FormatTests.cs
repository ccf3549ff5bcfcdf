namespace HpMlmc.Tests;

/// <summary>The fixtures were stored by format 1, each cancelled midway. They must never be written again.</summary>
public class FormatTests
{
    [TestCase(SamplingMethod.MonteCarlo, 3.4026229789128193, 5598)]
    [TestCase(SamplingMethod.QuasiMonteCarlo, 3.3729840671852513, 2404)]
    public async Task RunOfFormat1OpensAndResumes(SamplingMethod sampling, double storedMean, long storedSamples)
    {
        using var directory = StoredRuns.Copy(1, sampling);
        var stored = StoredRuns.AssertOpens(directory.Path, storedMean, storedSamples);

        var read = await StoredRuns.ReadAsync(sampling, directory.Path);
        Assert.That(read.Counts(), Is.EqualTo(stored.Counts()));
        Assert.That(
            read.Levels.Select(level => level.Variance),
            Is.EqualTo(stored.Levels.Select(level => level.Variance)).Within(1e-11).Percent
        );

        // The error model weighs a level's plain samples against its replicates, and format 1's release weighed
        // otherwise.
        bool isBlended = stored.Levels.Any(level => level.Replicates > 0);
        Assert.That(read.Mean, Is.EqualTo(storedMean).Within(isBlended ? stored.StatisticalError / 100 : 1e-13));
        var resumed = await Mlmc.EstimateAsync(StoredRuns.Model(), StoredRuns.Options(sampling, directory.Path));
        Assert.That(resumed.Converged);
        Assert.That(resumed.Mean, Is.EqualTo(EllipticProblem.Mean).Within(0.06));
    }
}
