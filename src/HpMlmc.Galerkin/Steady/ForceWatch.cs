namespace HpMlmc.Galerkin.Steady;

/// <summary>Tells when a force has stopped changing.</summary>
/// <param name="patches">The parts of the boundary that it acts on.</param>
/// <param name="tolerance">The change that is allowed, as a share of the force.</param>
/// <param name="rounding">A force that cannot be told from none.</param>
internal sealed class ForceWatch(int[] patches, double tolerance, double rounding)
{
    // Fewer values may agree by chance, or because no wave has come back yet.
    private const int LeastWindow = 8;

    // Bounds the memory. It is a quarter of a solve of more than a million stages.
    private const int GreatestWindow = 1024;

    private const int ConfirmingCycles = 3;

    private readonly Force[] _latest = new Force[GreatestWindow];
    private long _count;
    private int _calmCycles;

    /// <summary>A mix that has stalled holds the force still too. So the last cycles must do without mixing.</summary>
    public bool IsConfirming => _calmCycles > 0;

    /// <summary>Takes the force on every patch after a further cycle of steps.</summary>
    public bool HasSettled(Force[] forces)
    {
        Force force = default;
        foreach (int patch in patches)
        {
            force = new(force.X1 + forces[patch].X1, force.X2 + forces[patch].X2);
        }

        _latest[_count++ % GreatestWindow] = force;
        long window = Math.Clamp(_count / 4, LeastWindow, GreatestWindow);
        double size = double.Hypot(force.X1, force.X2);
        double allowed = size > rounding ? tolerance * size : rounding;
        bool isCalm = _count >= window;
        for (int back = 1; isCalm && back <= window; back++)
        {
            var earlier = _latest[(_count - back) % GreatestWindow];
            isCalm = double.Hypot(earlier.X1 - force.X1, earlier.X2 - force.X2) <= allowed;
        }

        _calmCycles = isCalm ? _calmCycles + 1 : 0;
        return _calmCycles > ConfirmingCycles;
    }
}
