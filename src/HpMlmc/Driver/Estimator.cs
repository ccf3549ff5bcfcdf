using System.Diagnostics;
using HpMlmc.Analysis;
using HpMlmc.Diagnostics;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Planning.Rules;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Driver;

/// <summary>Drives a run: plan, store the plan, sample, and plan again.</summary>
internal sealed class Estimator(
    Study study,
    RunStore? store,
    EarlierSolves earlier,
    Herald herald,
    RunCancellation cancellation
)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly SampleLedger _ledger = store?.Ledger ?? new SampleLedger();
    private readonly List<PlannedIteration> _history = [.. store?.History ?? []];
    private readonly GroupCache _cache = new();
    private readonly Borrowing _borrowing = new(study, earlier);
    private ModelCheck? _check;
    private MlmcResult? _latest;

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    /// <summary>The last argument is shown the samples before they are released.</summary>
    public static Task<MlmcResult> RunAsync(
        Study study,
        IProgress<MlmcProgress>? progress,
        CancellationToken token,
        Action<SampleLedger>? atEnd = null
    ) =>
        (study.Options.Executor as IRunHost)?.HostAsync(
            study,
            hosted => OpenAndRunAsync(hosted, progress, atEnd, token),
            token
        )
        ?? OpenAndRunAsync(study, progress, atEnd, token);

    private static async Task<MlmcResult> OpenAndRunAsync(
        Study study,
        IProgress<MlmcProgress>? progress,
        Action<SampleLedger>? atEnd,
        CancellationToken token
    )
    {
        using var cancellation = new RunCancellation(study.Options, token);

        // A hierarchy that cannot be built, or solves that cannot be read, are refused before a run is overwritten.
        WarmUp.First(study);
        var earlier = EarlierSolves.For(study);
        using var store = study.Options.RunDirectory is null ? null : RunStore.Open(study);
        using var herald = new Herald(study, store?.Folder, progress);
        (study.Options.Executor as IRunHost)?.ReadSaved(store!);
        return await new Estimator(study, store, earlier, herald, cancellation).RunAsync(atEnd).ConfigureAwait(false);
    }

    private async Task<MlmcResult> RunAsync(Action<SampleLedger>? atEnd)
    {
        using var runner = new LocalRunner(study);

        // A refusal leaves the stored estimate as it is.
        if (study.Options.KeepSamples && _history.Count > 0 && !new KeptSamples(State()).IsWhole)
        {
            throw new MlmcException(
                $"KeepSamples asks for a table of all samples, and the run in '{study.Options.RunDirectory}' has not "
                    + "kept them all. Ask for a statistic in its place, or use another directory."
            );
        }

        _check = new ModelCheck(study, store, _ledger);
        await WithinDeadlineAsync(_check.OnResumingAsync(runner, cancellation.Token)).ConfigureAwait(false);
        try
        {
            var result = await IterateAsync(runner).ConfigureAwait(false);
            if (result.StopReason != StopReason.Running && !cancellation.Token.IsCancellationRequested)
            {
                // The samples are safe before anything else is asked of the model.
                store?.Save();
                await WithinDeadlineAsync(_check.AtEndAsync(runner, cancellation.Token)).ConfigureAwait(false);
                result = result with { Warnings = [.. _check.Warnings.Union(result.Warnings)] };
            }

            store?.Save(result);
            herald.IsDetached = result.StopReason == StopReason.Running;
            atEnd?.Invoke(_ledger);
            study.Log.RunEnded(result.StopReason, result.Message);
            return result;
        }
        catch (Exception failure)
        {
            Salvage(failure);
            throw;
        }
        finally
        {
            _ledger.Release();
        }
    }

    private async Task WithinDeadlineAsync(Task task)
    {
        while (await Task.WhenAny(task, Task.Delay(Tick)).ConfigureAwait(false) != task)
        {
            cancellation.CheckDeadline(Elapsed);
        }

        await task.ConfigureAwait(false);
    }

    private async Task<MlmcResult> IterateAsync(LocalRunner runner)
    {
        Begin();
        earlier.KeepIn(store?.Folder);
        while (true)
        {
            var execution = new Execution(study, _history.Count - 1, _history[^1].Ranges(), _ledger, store);
            string? deferred = await SampleAsync(execution, runner).ConfigureAwait(false);
            _borrowing.Verify(_ledger);
            var state = State();
            var decision =
                deferred is not null ? new Decision(StopReason.Running, deferred)
                : execution.Gaps().Count > 0 ? Interrupted(state)
                : Planner.Next(new(state, _history, study.Options.MaxTime - Elapsed));
            if (decision.Fallback is var (statistic, why))
            {
                study.FallBack(statistic, why);
                _cache.Clear();
                continue;
            }

            if (decision.Next is null)
            {
                return Result(state, decision);
            }

            if (cancellation.Token.IsCancellationRequested)
            {
                return Result(state, Interrupted(state));
            }

            Adopt(decision.Next);
            if (herald.IsHeard)
            {
                _latest = Result(state, decision);
                store?.Offer(_latest);
            }
        }
    }

    /// <summary>Makes the last plan of the history the one to carry out first.</summary>
    private void Begin()
    {
        var warmUp = WarmUp.First(study);
        if (_history.Count == 0)
        {
            Adopt(warmUp);
        }
        else if (_history[^1].Settings != warmUp.Settings)
        {
            Adopt(_history[^1].Under(study));
        }
        else if (store is { HasGrownTable: true } or { LacksInputNames: true })
        {
            store.SavePlans(_history);
        }

        if (store is not null)
        {
            _latest = _history.Count > 1 ? Result(State(), Decision.Continue(_history[^1])) : null;
            store.Offer(_latest ?? Result(State(), Decision.Continue(_history[^1])));
        }
    }

    private void Adopt(PlannedIteration plan)
    {
        try
        {
            study.Layout(plan.LevelCount - 1);
        }
        catch (ArgumentException refusal)
        {
            // This kind of exception carries the estimate so far.
            throw new MlmcException($"Level {plan.LevelCount - 1} cannot be used: {refusal.Message}", refusal);
        }

        plan = _borrowing
            .Extend(plan, reached: _history.Select(one => one.LevelCount).DefaultIfEmpty().Max())
            .InOwnSeries(_history, _borrowing.Series);
        _history.Add(plan.Covering(study, _ledger));
        study.Frozen = study.Frozen.And(plan.Frozen);
        store?.SavePlans(_history);
    }

    /// <summary>Fills an iteration's gaps, reporting and storing as it goes.</summary>
    /// <returns>Null, or the executor's message if the work goes on without this process.</returns>
    private async Task<string?> SampleAsync(Execution execution, LocalRunner runner)
    {
        if (execution.Gaps().Count == 0)
        {
            return null;
        }

        async Task<string?> RunLocallyAsync(CancellationToken token)
        {
            await runner.RunAsync(execution.Gaps(), _ledger, token).ConfigureAwait(false);
            return null;
        }

        long samples = execution.Gaps().Sum(gap => gap.Count);
        study.Log.IterationStarted(execution.Iteration, _history[^1].Reason ?? "the stored plan", samples);
        Report(execution);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation.Token);
        var sampling = (study.Options.Executor as IRunHost)?.RunAsync(execution, stop.Token)
            ?? RunLocallyAsync(stop.Token);
        try
        {
            while (await Task.WhenAny(sampling, Task.Delay(Tick)).ConfigureAwait(false) != sampling)
            {
                cancellation.CheckDeadline(Elapsed);
                store?.SaveIfDue();
                Report(execution);
            }
        }
        catch
        {
            // No solve may outlive the run that could not store or report it.
            await stop.CancelAsync().ConfigureAwait(false);
            await ((Task)sampling).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        string? deferred = await sampling.ConfigureAwait(false);
        cancellation.CheckDeadline(Elapsed);
        store?.SaveIfDue();
        Report(execution);
        return deferred;
    }

    private void Report(Execution execution) => herald.Report(execution, _history[^1], _latest, Elapsed);

    private Decision Interrupted(RunState state)
    {
        var decision = cancellation.IsPastDeadline
            ? Verdict.Limited(state, StopReason.TimeBudget)
            : new Decision(StopReason.Cancelled, "The run was cancelled.");
        string saved =
            $" Its samples are saved in '{study.Options.RunDirectory}': run the same command again to go on.";
        return store is null ? decision : decision with { Message = decision.Message + saved };
    }

    /// <summary>Keeps the finished samples of a run that fails, on disk and in the exception.</summary>
    private void Salvage(Exception failure)
    {
        try
        {
            MlmcResult? partial = null;
            try
            {
                partial = _history.Count > 0 ? Result(State(), new Decision(StopReason.Failed, failure.Message)) : null;
                (failure as MlmcException)?.PartialResult = partial;
            }
            finally
            {
                store?.Save(partial);
            }
        }
        catch (Exception)
        {
            // The first failure is the one to tell, and most likely the cause of this one.
        }
    }

    private RunState State()
    {
        if (_borrowing.Update(_ledger))
        {
            _cache.Clear();
        }

        return new(study, _ledger, _history[^1].LevelCount, _cache);
    }

    private MlmcResult Result(RunState state, Decision decision)
    {
        var result = ResultBuilder.Build(state, decision, _history.Where(plan => plan.Counts.Count > 0));
        return result with
        {
            Warnings =
            [
                .. _check?.Warnings ?? [],
                .. result.Warnings,
                .. store?.Warnings ?? [],
                .. _borrowing.Warnings,
            ],
        };
    }
}
