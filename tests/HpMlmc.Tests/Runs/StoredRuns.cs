namespace HpMlmc.Tests;

/// <summary>
/// Copies the fixtures, and has the study of those that were cancelled midway: MonteCarlo and QuasiMonteCarlo. The
/// fixture Table has this model with other options, and Auto has a study of its own.
/// </summary>
internal static class StoredRuns
{
    public static MlmcModel Model(double curveFactor = 1) =>
        MlmcModel.Create(
            Problems.Inputs,
            Problems.Solver,
            new Quantities<double>
            {
                { "integral", value => value },
                Quantity.Vector<double>("curve", QuantitySpace.Curve("x", [0, 1], [0.5, 0.5]), value =>
                    [value, -value * curveFactor]
                ),
            }
        );

    public static MlmcOptions Options(SamplingMethod sampling, string directory) =>
        new()
        {
            Tolerance = 0.03,
            Sampling = sampling,
            RunDirectory = directory,
            ModelName = "fixture",
        };

    public static string PathOf(int format, object name) =>
        Repository.PathOf($"tests/HpMlmc.Tests/Fixtures/format-{format}/{name}");

    public static ScratchDirectory Copy(int format, object name)
    {
        var directory = new ScratchDirectory();
        Directory.CreateDirectory(directory["run.hpmlmc"]);
        foreach (string file in Directory.GetFiles($"{PathOf(format, name)}/run.hpmlmc"))
        {
            File.Copy(file, directory[$"run.hpmlmc/{Path.GetFileName(file)}"]);
        }

        return directory;
    }

    /// <summary>Asserts that a fixture opens with the figures that it was stored with, and returns it.</summary>
    public static MlmcResult AssertOpens(string directory, double storedMean, long storedSamples)
    {
        var stored = Mlmc.Open(directory);
        Assert.That(
            (stored.StopReason, stored.Mean, stored.Counts().Sum()),
            Is.EqualTo((StopReason.Cancelled, storedMean, storedSamples))
        );
        Assert.That(stored["curve"].Means, Is.EqualTo(new[] { storedMean, -storedMean }));
        Assert.That(stored["curve"].Space.X1, Is.EqualTo(new[] { 0, 1 }));
        return stored;
    }

    /// <summary>Cancelled at once, the run has only what it reads from the stored samples.</summary>
    public static Task<MlmcResult> ReadAsync(SamplingMethod sampling, string directory) =>
        Mlmc.EstimateAsync(Model(), Options(sampling, directory), null, new(canceled: true));
}
