namespace HpMlmc.External.Processes;

/// <summary>Keeps the daemons that a program's solves have left, until none of its solves is under way.</summary>
/// <remarks>
/// A daemon is a process that has taken a session of its own. Some are started by the first program that needs them and
/// then serve all others, as Wine's server and a shared ssh connection do. To end one would fail those solves.
/// </remarks>
internal sealed class SharedDaemons
{
    // A shared daemon is started once. If solve after solve leaves one, they are a leak, and must not pile up.
    private const int MostOwners = 16;

    private readonly Lock _gate = new();
    private readonly List<RunningProcess[]> _kept = [];
    private int _solves;

    public void BeginSolve()
    {
        lock (_gate)
        {
            _solves++;
        }
    }

    /// <param name="daemons">Those that the solve has left.</param>
    /// <param name="end">Ends those that are not kept.</param>
    public void EndSolve(RunningProcess[] daemons, Action<RunningProcess[]> end)
    {
        // No solve begins while daemons are being ended, so none turns to one that is about to go.
        lock (_gate)
        {
            if (--_solves == 0)
            {
                daemons = [.. daemons, .. _kept.SelectMany(kept => kept)];
                _kept.Clear();
            }
            else if (daemons.Length > 0 && _kept.Count < MostOwners)
            {
                _kept.Add(daemons);
                return;
            }

            if (daemons.Length > 0)
            {
                end(daemons);
            }
        }
    }
}
