using System.Diagnostics;
using HpMlmc.UmBridge.Protocol;

namespace HpMlmc.UmBridge.Servers;

/// <summary>Gets a solve done through outages, and decides whether a failure is the sample's or the server's.</summary>
/// <remarks>
/// A crash or a hang looks like an outage, and takes innocent requests with it. So a suspect is put on trial: it has a
/// server to itself, right after that server has answered a control, which is an input that was solved before.
/// </remarks>
internal sealed class Dispatcher(ServerPool pool, int retries)
{
    // An input is blamed only after two lost trials, since one may be an outage that began at just that moment.
    private const int LostTrialsToBlame = 2;

    // A server that loses every job is never away, so nothing else would slow the requests to it.
    private const double MostPauseSeconds = 2;

    private readonly JobLosses _jobLosses = new();
    private volatile Evaluation? _control;

    /// <summary>The flight that ended the solve, with its solution or with a failure that is the sample's.</summary>
    /// <exception cref="SolverUnavailableException">The servers stayed away, or denied access.</exception>
    public async Task<Flight> SolveAsync(Evaluation evaluation, CancellationToken cancellation)
    {
        (var outage, int losses, int lostTrials, bool suspect) = (TimeSpan.Zero, 0, 0, false);
        (int lostJobs, int pauses) = (0, 0);
        while (true)
        {
            (var server, outage) = await pool.TakeAsync(outage, cancellation).ConfigureAwait(false);
            long since = Stopwatch.GetTimestamp();
            (Flight? flight, bool tried) = (null, false);
            try
            {
                (flight, tried) =
                    suspect && _control is { } control
                        ? await server.TryAloneAsync(control, evaluation, cancellation).ConfigureAwait(false)
                        : (await server.SendAsync(evaluation, cancellation).ConfigureAwait(false), false);
            }
            finally
            {
                pool.GiveBack(server, flight);
            }

            switch (flight.Failure?.Fault)
            {
                case null:
                    _control = _control?.Level < evaluation.Level ? _control : evaluation;
                    _jobLosses.AddSolve(evaluation.Level, lostJobs);
                    return flight;
                case Fault.BadAnswer:
                    return flight;
                case Fault.Denied:
                    throw new SolverUnavailableException(
                        $"Access was denied, so check the options' Headers. {flight.Failure.Message}",
                        flight.Failure
                    );
                case Fault.TimedOut
                    when (tried || !suspect)
                        && !flight.MayHaveQueued
                        && await server.AnswersPromptlyAsync(cancellation).ConfigureAwait(false):
                    return flight;
                case Fault.Lost or Fault.JobLost or Fault.TimedOut when tried:
                    if (++lostTrials == LostTrialsToBlame)
                    {
                        string blame = $"This input fails on a server that solves others. {flight.Failure.Message}";
                        flight.Failure = new UmBridgeException(blame, flight.Failure);
                        return flight;
                    }

                    break;
                case Fault.Lost or Fault.TimedOut when !suspect:
                    suspect = flight.Failure.Fault == Fault.TimedOut || ++losses > retries;
                    break;
                case Fault.JobLost when !suspect:
                    suspect = ++lostJobs > retries && _jobLosses.AreTooMany(evaluation.Level, lostJobs);
                    break;
                case Fault.JobLost:
                    await Task.Delay(ModelClient.Pause(pauses++, MostPauseSeconds), cancellation).ConfigureAwait(false);
                    goto default;
                default:
                    // This attempt told nothing about the input. Its time counts towards MaxOutage, so that the loop
                    // always ends.
                    outage += Stopwatch.GetElapsedTime(since);
                    break;
            }
        }
    }
}
