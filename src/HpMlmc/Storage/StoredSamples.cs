using HpMlmc.Designs;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Storage;

/// <summary>Reads a stored run's kept samples without taking its lock, and without a solve.</summary>
internal static class StoredSamples
{
    /// <returns>The study as it was stored, its samples, and how many levels its latest plan uses.</returns>
    /// <exception cref="MlmcException">There is no run, or it is another model's.</exception>
    public static (Study Study, SampleLedger Ledger, int Levels) Read(string runDirectory, MlmcModel model)
    {
        var estimate = RunStore.ReadEstimate(runDirectory);
        int? truth = estimate.Quantities[0].TruthLevel;
        var folder = new RunFolder(runDirectory);
        var manifest = RunManifest.Read(folder);
        var stored = manifest.Identity;
        int levels = manifest.History[^1].LevelCount;

        // A study needs a tolerance or a budget. Nothing is sampled here, so any budget will do.
        var study = new Study(
            model,
            new MlmcOptions
            {
                Seed = stored.Seed,
                Sampling = stored.Sampling,
                ModelName = stored.Model,
                MaxSamples = Study.MostSamples,
                MaxLevels = (truth + 1) ?? levels,
                FinestLevelIsTruth = truth is not null,
                FailedSolveIsFailure = estimate.Basis?.CountsFailures == true,
                BiasShare = manifest.BiasShare ?? ToleranceSplit.DefaultBiasShare,
                WorkPerLevel = manifest.StatedWork is { } work ? level => work[Math.Min(level, work.Count - 1)] : null,
            },
            DesignRegistry.For
        )
        {
            StoredBasis = estimate.Basis,
        };
        levels = Math.Min(levels, study.LevelCount);
        stored.Join(study, folder);

        study.Frozen = manifest.Frozen();

        // With no table, the kept solves serve as one. A mean that rests on a fit is a weighted sum of scalars alone.
        bool isOrdinary = manifest.History.All(plan => plan.IsOrdinary(study));
        study.Table ??= isOrdinary
            ? TableShape.Of(model, study.Options with { KeepSamples = true }, study.IsSampled)
            : TableShape.OfScalars;
        var ledger = new SampleLedger();
        for (int level = 0; level < levels; level++)
        {
            SampleFile.AddLevelTo(ledger, folder, level, manifest.RunId);
        }

        new Borrowing(study, EarlierSolves.Load(folder) ?? new([])).Update(ledger);
        return (study, ledger, levels);
    }
}
