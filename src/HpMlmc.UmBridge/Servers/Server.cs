using System.Diagnostics;
using HpMlmc.UmBridge.Protocol;

namespace HpMlmc.UmBridge.Servers;

/// <summary>One server, and the turnstile that lets a request find it idle when that is needed.</summary>
internal sealed class Server(ModelClient client, LevelShape[] levels, int concurrency)
{
    // A server that answers within this time counts as alive. If a live one takes longer, a request that timed out is
    // only tried again, and its sample does not fail.
    private static readonly TimeSpan PromptAnswer = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim _turnstile = new(1);
    private readonly WorkMeter _meter = new(concurrency);
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public async Task<Flight> SendAsync(Evaluation evaluation, CancellationToken cancellation)
    {
        Task<Flight> flight;
        await _turnstile.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            bool timed;
            lock (_meter)
            {
                timed = _meter.ShouldTime(evaluation.Level);
            }

            await (timed ? IdleAsync(cancellation) : Task.CompletedTask).ConfigureAwait(false);
            flight = FlyAsync(evaluation, timed, cancellation);
            if (timed)
            {
                await Task.WhenAny(flight, Task.Delay(WorkMeter.HeadStart, cancellation)).ConfigureAwait(false);
            }
        }
        finally
        {
            _turnstile.Release();
        }

        return await flight.ConfigureAwait(false);
    }

    /// <summary>Sends a control and then, if that is solved, a suspect, with nothing else in flight.</summary>
    /// <returns>The last flight, and whether it is the suspect's.</returns>
    public async Task<(Flight Flight, bool Tried)> TryAloneAsync(
        Evaluation control,
        Evaluation suspect,
        CancellationToken cancellation
    )
    {
        await _turnstile.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            await IdleAsync(cancellation).ConfigureAwait(false);
            var first = await FlyAsync(control, timed: false, cancellation).ConfigureAwait(false);
            return first.WasAnswered
                ? (await FlyAsync(suspect, timed: false, cancellation).ConfigureAwait(false), true)
                : (first, false);
        }
        finally
        {
            _turnstile.Release();
        }
    }

    public async Task<bool> AnswersPromptlyAsync(CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(PromptAnswer);
        var ping = client.PingAsync(levels[0], limit.Token);
        await ping.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        return ping.IsCompletedSuccessfully;
    }

    /// <summary>Why the server cannot be used, or null if it serves the model with the study's sizes.</summary>
    public async Task<UmBridgeException?> ProbeAsync(CancellationToken cancellation)
    {
        try
        {
            string[] configs = [.. levels.Select(level => level.Config)];
            var found = await client.IntroduceAsync(configs, retries: 0, cancellation).ConfigureAwait(false);
            client.CheckSame(found, levels);
            return null;
        }
        catch (UmBridgeException failure)
        {
            return failure;
        }
    }

    private Task IdleAsync(CancellationToken cancellation)
    {
        lock (_meter)
        {
            return Task.WhenAll(_meter.Flights.Select(flight => flight.Ended.Task)).WaitAsync(cancellation);
        }
    }

    private async Task<Flight> FlyAsync(Evaluation evaluation, bool timed, CancellationToken cancellation)
    {
        Flight flight;
        lock (_meter)
        {
            flight = _meter.Start(evaluation.Level, _clock.Elapsed, timed);
        }

        try
        {
            flight.Solution = await client
                .EvaluateAsync(levels[flight.Level], evaluation.Input, evaluation.SolveLimit, cancellation)
                .ConfigureAwait(false);
        }
        catch (UmBridgeException failure)
        {
            flight.Failure = failure;
        }
        finally
        {
            lock (_meter)
            {
                _meter.End(flight, _clock.Elapsed);
            }

            flight.Ended.SetResult();
        }

        return flight;
    }
}
