using HpMlmc.Diagnostics;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Driver;

/// <summary>Repeats samples: on resuming to catch a changed model, and at the end to catch one that scatters.</summary>
/// <remarks>Behaviour decides, since code can change and mean the same, and can stay and mean something else.</remarks>
internal sealed class ModelCheck(Study study, RunStore? store, SampleLedger ledger)
{
    // Repeats may always take this long. The limit is lower beside an executor, where this process may be on a login
    // node.
    private const double CheapSeconds = 10;
    private const double CheapSecondsBesideExecutor = 1;

    // One solve may take this long in this process, if the run would otherwise go on unchecked.
    private const double TolerableSeconds = 60;

    // A resumed run should start at once, so it repeats more than one sample of a level only within this.
    private const double BlockSecondsOnResuming = 1;

    private readonly List<MlmcWarning> _warnings = [];
    private readonly int _ordinal = Launch.CountEstimate();
    private long _checkedSamples;

    public IReadOnlyList<MlmcWarning> Warnings => _warnings;

    private bool IsLocal => study.Options.Executor is null;

    private IEnumerable<SampleBlock> Blocks => ledger.Streams.SelectMany(ledger.Blocks);

    private int[] Levels =>
        [.. ledger.Streams.Select(stream => stream.Level).Distinct().Where(level => level < study.LevelCount)];

    /// <exception cref="MlmcException">The model has changed, and the options do not accept that.</exception>
    /// <exception cref="SampleFailedException">A stored sample now fails.</exception>
    public async Task OnResumingAsync(LocalRunner runner, CancellationToken cancellation)
    {
        if (store is null)
        {
            return;
        }

        int[] revised = store.RevisedLevels();
        SortedDictionary<int, RepeatFinding> found = [];
        double left = CheapBudget();
        foreach (int level in Levels.TakeWhile(_ => found.Values.All(one => one.Outcome != RepeatOutcome.Differs)))
        {
            if (
                SampleRepeat.Choose(ledger, study.Layout(level), Math.Min(left, BlockSecondsOnResuming))
                is not { } repeat
            )
            {
                continue;
            }

            bool isDue = revised.Contains(level) && !study.Options.AcceptChangedModel;
            double allowed =
                isDue && IsLocal ? double.PositiveInfinity
                : isDue || (level == 0 && IsLocal) ? Math.Max(left, TolerableSeconds)
                : left;
            if (MayRunHere(repeat, allowed))
            {
                left = Math.Max(0, left - repeat.Seconds);
                try
                {
                    var here = runner.Repeater(cancellation);
                    found[level] = await JudgeStoredAsync(repeat, here).ConfigureAwait(false);

                    // A block tells the quantities apart where the first sample of an older format cannot.
                    double most = isDue ? Math.Max(left, TolerableSeconds) : left;
                    if (
                        found[level].Outcome == RepeatOutcome.Inconclusive
                        && SampleRepeat.Choose(ledger, study.Layout(level), most) is { Stored.Parts: not null } block
                        && MayRunHere(block, most)
                    )
                    {
                        left = Math.Max(0, left - block.Seconds);
                        found[level] = await JudgeStoredAsync(block, here).ConfigureAwait(false);
                    }

                    continue;
                }
                catch (MlmcException failure) when (!IsLocal)
                {
                    // A solver may need what only a job sets up, such as a module or a GPU.
                    study.Log.RepeatFailed(level, failure.Message);
                    found[level] = new(RepeatOutcome.Unknown);

                    // Every further level would wait out the same outage.
                    left = failure is SolverUnavailableException ? 0 : left;
                }
            }

            if (isDue && study.Options.Executor is IRepeatHost host)
            {
                Task There(SampleRange range, SampleLedger again) =>
                    host.RepeatAsync(study, store, range, again, cancellation);
                found[level] = await JudgeStoredAsync(repeat, There).ConfigureAwait(false);
            }
        }

        Conclude(store, revised, found);
        _checkedSamples = Blocks.Sum(block => block.Length);
    }

    /// <summary>Repeats samples on one thread, unless the run has added none or the model is known to differ.</summary>
    public async Task AtEndAsync(LocalRunner runner, CancellationToken cancellation)
    {
        if (
            Blocks.Sum(block => block.Length) == _checkedSamples
            || _warnings.Exists(warning => warning.Kind is WarningKind.NotRepeatable or WarningKind.ModelChanged)
        )
        {
            return;
        }

        double left = CheapBudget();
        foreach (int level in Levels)
        {
            // Above level 0, a repeat that is more than its share of the samples would show in the cost of a run.
            double share = SampleRepeat.Share * ledger.Blocks(level).Sum(block => block.Count);
            if (
                SampleRepeat.Choose(ledger, study.Layout(level), left) is not { } repeat
                || !MayRunHere(repeat, left)
                || (level > 0 && repeat.Range.Count > share)
            )
            {
                continue;
            }

            left -= repeat.Seconds;
            try
            {
                var finding = repeat.JudgeAsync(study, runner.Repeater(cancellation), askWhy: false);
                if ((await finding.ConfigureAwait(false)).Outcome == RepeatOutcome.Differs)
                {
                    _warnings.Insert(0, Diagnostics.Warnings.NotRepeatable(level));
                    return;
                }
            }
            catch (MlmcException failure)
            {
                // A solve that fails now tells nothing of its value, and must not cost a finished run its result.
                study.Log.RepeatFailed(level, failure.Message);
                return;
            }
        }
    }

    private double CheapBudget()
    {
        double spent = Blocks.Sum(block => block.Count * block.MeanSeconds) / study.Workers;
        return IsLocal ? Math.Max(CheapSeconds, SampleRepeat.Share * spent) : CheapSecondsBesideExecutor;
    }

    private bool MayRunHere(SampleRepeat repeat, double seconds) =>
        repeat.Seconds <= seconds && (IsLocal || study.SampleCores(repeat.Level) is null or 1);

    private async Task<RepeatFinding> JudgeStoredAsync(SampleRepeat repeat, Func<SampleRange, SampleLedger, Task> run)
    {
        try
        {
            return await repeat.JudgeAsync(study, run, askWhy: true).ConfigureAwait(false);
        }
        catch (SampleFailedException) when (study.Options.AcceptChangedModel)
        {
            return new(RepeatOutcome.Differs);
        }
    }

    private void Conclude(RunStore store, int[] revised, SortedDictionary<int, RepeatFinding> findings)
    {
        var found = findings.ToLookup(level => level.Value.Outcome, level => level.Key);
        bool hasChanged = found.Contains(RepeatOutcome.Differs);
        if (hasChanged && !study.Options.AcceptChangedModel)
        {
            int first = found[RepeatOutcome.Differs].First();
            throw new MlmcException(
                store.Folder.HoldsAnotherStudy($"the model now gives {findings[first].Difference(first)}")
                    + " If the change is too small to matter, accept the changed model to go on."
            );
        }

        // An executor's jobs may still bring samples of the old revision to a level that has none yet.
        int[] levels = Levels;
        int[] doubtful =
        [
            .. revised.Except(found[RepeatOutcome.Same]).Where(level => levels.Contains(level) || !IsLocal),
        ];

        // A revision covers the solver, and the launch what the user's program makes of its results.
        string? launch = study.Layout(0).Info.Revision is null ? null : Launch.Digest(_ordinal);
        bool isVouchedFor =
            levels.Length == 0 || found.Contains(RepeatOutcome.Same) || (launch is not null && launch == store.Launch);
        store.SaveCheck(doubtful, hasChanged, isVouchedFor ? launch : null);
        _warnings.AddRange(found[RepeatOutcome.Scatters].Take(1).Select(Diagnostics.Warnings.NotRepeatable));
        if (store.HoldsChangedModel)
        {
            _warnings.Add(ResumeWarnings.ModelChanged());
        }
        else if (found.Contains(RepeatOutcome.Inconclusive))
        {
            _warnings.Add(ResumeWarnings.SmallQuantityUnchecked(found[RepeatOutcome.Inconclusive].First()));
        }
        else if (doubtful.Intersect(levels).ToArray() is [int level, ..])
        {
            _warnings.Add(ResumeWarnings.RevisionUnchecked(level));
        }
        else if (found.Contains(RepeatOutcome.Unknown))
        {
            _warnings.Add(ResumeWarnings.RepeatUnfinished(found[RepeatOutcome.Unknown].First()));
        }
        else if (!isVouchedFor)
        {
            _warnings.Add(ResumeWarnings.NothingChecked(hasRevision: launch is not null));
        }
    }
}
