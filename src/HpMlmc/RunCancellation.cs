using System.Runtime.InteropServices;

namespace HpMlmc;

/// <summary>Joins the three things that interrupt a run: the caller's token, the budget of time, and signals.</summary>
internal sealed class RunCancellation : IDisposable
{
    private readonly CancellationTokenSource source;
    private readonly PosixSignalRegistration[] signals;
    private readonly TimeSpan? maxTime;

    public RunCancellation(MlmcOptions options, CancellationToken token)
    {
        source = CancellationTokenSource.CreateLinkedTokenSource(token);
        Token = source.Token;
        maxTime = options.MaxTime;
        signals = options.CancelOnSignal
            ? [PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal), PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal)]
            : [];
    }

    public CancellationToken Token { get; }

    public bool IsPastDeadline { get; private set; }

    public void CheckDeadline(TimeSpan elapsed)
    {
        if (elapsed >= maxTime && !Token.IsCancellationRequested)
        {
            IsPastDeadline = true;
            source.Cancel();
        }
    }

    public void Dispose()
    {
        Array.ForEach(signals, signal => signal.Dispose());
        source.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        // A second signal ends the process, for a solver that does not watch its token.
        context.Cancel = !Token.IsCancellationRequested;
        try
        {
            source.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // The run ended as the signal came.
        }
    }
}
