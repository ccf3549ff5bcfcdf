namespace HpMlmc.TestSupport;

/// <summary>
/// Counts what happens from a run's first progress report to its last. That leaves out the solves with which a run
/// checks its model, before and after it samples.
/// </summary>
internal sealed class SamplingCounter(Func<long> read) : IProgress<object>
{
    private long? _first;

    public long Count { get; private set; }

    public void Report(object value) => Count = read() - (_first ??= read());
}
