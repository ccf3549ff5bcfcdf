using HpMlmc.Designs;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;
using HpMlmc.Storage;

namespace HpMlmc.Driver;

/// <summary>Solves given inputs, as a run of one iteration.</summary>
internal static class TableRun
{
    // The inputs stand in the plan, and in each assignment of jobs.
    private const int MostInputValues = 1 << 20;

    /// <exception cref="ArgumentException">The level or an input does not suit the model.</exception>
    public static Study StudyOf(MlmcModel model, int level, IEnumerable<InputSample> inputs, MlmcOptions options)
    {
        var declared = model.Inputs
            ?? throw new ArgumentException("A coupled model cannot be given chosen inputs.", nameof(model));
        ArgumentOutOfRangeException.ThrowIfNegative(level);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(level, model.LevelCount ?? Study.MostLevels);
        int most = MostInputValues / Math.Max(1, declared.Dimension);
        double[][] values = [.. inputs.Take(most + 1).Select(input => input.ValuesAs(declared.Units))];
        var study = new Study(
            model,
            options with
            {
                Tolerance = 1,
                Sampling = SamplingMethod.MonteCarlo,
                Statistics = [],
                KeepSamples = false,
                PilotSamples = null,
                EarlierSolves = [],
                FailedSolveIsFailure = false,
                FinestLevelIsTruth = false,
                MaxLevels = level + 1,
            },
            DesignRegistry.For
        )
        {
            Given = new(level, values),
        };
        most = (int)Math.Min(most, TableShape.MostNumbers / ValueRow.Width(study, Models.Group.Alone(level)));
        return values.Length > 0 && values.Length <= most
            ? study
            : throw new ArgumentException(
                Invariant($"A table of this model needs from 1 to {most} rows."),
                nameof(inputs)
            );
    }

    public static async Task<SolvedTable> RunAsync(
        Study study,
        IProgress<MlmcProgress>? progress,
        CancellationToken token
    )
    {
        var (given, rows) = (study.Given!, new Dictionary<long, ValueRow>());
        void Take(SampleLedger ledger) =>
            rows = ListedDesign.RowsOf(ledger, given.Level).ToDictionary(row => row.Index);
        var result = await Estimator.RunAsync(study, progress, token, Take).ConfigureAwait(false);

        // A process that is a task of a later call passes this one by, and needs its values too.
        if (
            rows.Count == 0
            && study.Options.RunDirectory is { } directory
            && new RunFolder(directory) is { HasPlan: true } folder
        )
        {
            var ledger = new SampleLedger();
            SampleFile.AddLevelTo(ledger, folder, given.Level, RunManifest.Read(folder).RunId);
            Take(ledger);
        }

        SampleValues Row(double[] input, int index) =>
            new()
            {
                Input = study.Model.Inputs!.FromValues(input),
                Fine = rows.TryGetValue(index, out var row) ? [.. row.Fine.Span] : [],
            };
        return new([.. given.Inputs.Select(Row)], result.Message);
    }
}
