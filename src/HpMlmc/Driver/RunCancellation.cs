using System.Runtime.InteropServices;

namespace HpMlmc.Driver;

/// <summary>Joins the three things that interrupt a run: the caller's token, the budget of time, and signals.</summary>
internal sealed class RunCancellation : IDisposable
{
    private readonly CancellationTokenSource _source;
    private readonly PosixSignalRegistration[] _signals;
    private readonly TimeSpan? _maxTime;

    public RunCancellation(MlmcOptions options, CancellationToken token)
    {
        _source = CancellationTokenSource.CreateLinkedTokenSource(token);
        Token = _source.Token;
        _maxTime = options.MaxTime;
        PosixSignal[] heeded = options.CancelOnSignal ? [PosixSignal.SIGINT, PosixSignal.SIGTERM] : [];
        _signals = [.. heeded.Select(signal => PosixSignalRegistration.Create(signal, OnSignal))];
    }

    public CancellationToken Token { get; }

    public bool IsPastDeadline { get; private set; }

    public void CheckDeadline(TimeSpan elapsed)
    {
        if (elapsed >= _maxTime && !Token.IsCancellationRequested)
        {
            IsPastDeadline = true;
            _source.Cancel();
        }
    }

    public void Dispose()
    {
        Array.ForEach(_signals, signal => signal.Dispose());
        _source.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        // A second signal ends the process, for a user who will not wait for the run to save.
        context.Cancel = !Token.IsCancellationRequested;
        try
        {
            _source.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // The run ended as the signal came.
        }
    }
}
