namespace HpMlmc.Sampling;

/// <summary>
/// Lends cores to workers in the order in which they ask, so that narrow solves cannot starve a wide one.
/// </summary>
internal sealed class CoreGate(int cores)
{
    private readonly object _gate = new();
    private int _lent;
    private long _asked;
    private long _served;

    /// <summary>Waits until so many cores are free. One who wants more than there are waits for all of them.</summary>
    public void Take(int count)
    {
        lock (_gate)
        {
            long turn = _asked++;
            while (turn != _served || (_lent > 0 && count > cores - _lent))
            {
                Monitor.Wait(_gate);
            }

            _lent += count;
            _served++;
            Monitor.PulseAll(_gate);
        }
    }

    public void Return(int count)
    {
        lock (_gate)
        {
            _lent -= count;
            Monitor.PulseAll(_gate);
        }
    }
}
