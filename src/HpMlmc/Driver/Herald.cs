using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Storage;

namespace HpMlmc.Driver;

/// <summary>
/// Tells how far a run has come: to the caller, and through the run directory to anyone who opens it.
/// </summary>
internal sealed class Herald : IDisposable
{
    private static readonly TimeSpan PulseInterval = SavePace.Least;

    private readonly Study _study;
    private readonly RunFolder? _folder;
    private readonly IProgress<MlmcProgress>? _progress;
    private readonly Timer? _timer;
    private readonly Lock _writing = new();
    private volatile Pulse? _pulse;
    private (double CoreSeconds, TimeSpan Elapsed)? _first;

    public Herald(Study study, RunFolder? folder, IProgress<MlmcProgress>? progress)
    {
        (_study, _folder, _progress) = (study, folder, progress);
        if (folder is not null)
        {
            _pulse = Pulse.OfThisProcess([.. study.Model.Quantities.Select(quantity => quantity.Name)]);
            Beat();

            // The driver itself may be busy for minutes with a fit, a save or a repeated solve.
            _timer = new Timer(_ => Beat(), null, PulseInterval, PulseInterval);
        }
    }

    /// <summary>Whether the run goes on in a queue once this process has left it.</summary>
    public bool IsDetached { get; set; }

    public bool IsHeard => _progress is not null || _folder is not null;

    public void Report(Execution execution, PlannedIteration plan, MlmcResult? latest, TimeSpan elapsed)
    {
        if (!IsHeard)
        {
            return;
        }

        var ledger = execution.Ledger;
        var tally = new Tally(
            plan,
            ledger.Streams.SelectMany(ledger.Blocks, (stream, block) => (stream, block.Outline))
        );
        double? projected = Projected(latest);
        var left = _study.Options.Executor is null
            ? LocalTimeLeft(tally, projected, elapsed)
            : tally.TimeLeft(projected, execution.CoresAtWork, _ => execution.CoresAtWork);
        if (_study.Options.MaxTime - elapsed is { } allowed && allowed < left)
        {
            left = allowed > TimeSpan.Zero ? allowed : TimeSpan.Zero;
        }

        if (_pulse is { } pulse)
        {
            _pulse = pulse with
            {
                Finished = [.. tally.Finished],
                Status = execution.Status,
                TimeLeft = left,
                ProjectedCoreSeconds = projected,
            };
        }

        _progress?.Report(
            new MlmcProgress
            {
                Iteration = execution.Iteration,
                Finished = tally.Finished,
                Planned = tally.Planned,
                Elapsed = elapsed,
                TimeLeft = left,
                Estimate = latest,
                Status = execution.Status,
            }
        );
    }

    public void Dispose()
    {
        _timer?.Dispose();
        lock (_writing)
        {
            if (IsDetached && _pulse is { } pulse)
            {
                (pulse with { State = PulseState.Detached, Written = DateTime.UtcNow }).TryWrite(_folder!);
            }
            else
            {
                _pulse?.End(_folder!);
            }

            _pulse = null;
        }
    }

    private void Beat()
    {
        // On a slow disk, beats must not queue up.
        if (!_writing.TryEnter())
        {
            return;
        }

        try
        {
            if (_pulse is { } pulse)
            {
                (pulse with { Written = DateTime.UtcNow }).TryWrite(_folder!);
            }
        }
        finally
        {
            _writing.Exit();
        }
    }

    /// <summary>
    /// A pilot and a table end with their plan, and a budget may end a run before its tolerance does.
    /// </summary>
    private double? Projected(MlmcResult? latest) =>
        _study is { Given: null, Options.PilotSamples: null }
        && latest is { ProjectedCoreSeconds: { } seconds, ProjectedWork: > 0 and var work }
            ? seconds * Math.Min(1, _study.Options.MaxWork / work ?? 1)
            : null;

    private TimeSpan? LocalTimeLeft(Tally tally, double? projected, TimeSpan elapsed)
    {
        // Only the clock shows whether solves use the threads that they are offered. It lags by the solves under way.
        var first = _first ??= (tally.CoreSeconds, elapsed);
        double measured = (tally.CoreSeconds - first.CoreSeconds) / (elapsed - first.Elapsed).TotalSeconds;
        double cores = Math.Max(_study.Workers, measured > 0 ? Math.Min(measured, _study.Threads) : 0);
        return tally.TimeLeft(projected, cores, level => _study.SampleCores(level) ?? (cores / _study.Workers));
    }
}
