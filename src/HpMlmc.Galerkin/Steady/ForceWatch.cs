namespace HpMlmc.Galerkin.Steady;

/// <summary>Tells when a force has stopped changing.</summary>
/// <param name="discretization">The mesh and the degree.</param>
/// <param name="boundary">The boundary that the force acts on.</param>
/// <param name="tolerance">The change that is allowed, as a share of the force.</param>
/// <param name="rounding">The size below which a force is only rounding.</param>
internal sealed class ForceWatch(Discretization discretization, string boundary, double tolerance, double rounding)
{
    // The window is the number of cycles over which the force must have stayed still. Fewer may agree by chance.
    private const int LeastWindow = 8;

    // After a good start the force can stand still until the flow has carried a change to its boundary, so the window
    // must be as long as that takes. A flow at Mach 0.25 passes about this many nodes in a cycle.
    private const int NodesPassedPerCycle = 5;

    // Caps the window to bound the memory. It is reached after 4,096 cycles.
    private const int GreatestWindow = 1024;

    private const int ConfirmingCycles = 3;

    // Rounding makes the ambient pressure jitter by this share in single precision, and in double.
    private const double SingleJitter = 2e-6,
        DoubleJitter = 1e-13;

    private readonly int[] _patches = discretization.Mesh.PatchesOf(boundary);
    private readonly int _crossingCycles =
        LayersAround(discretization.Mesh, boundary) * (discretization.Degree + 1) / NodesPassedPerCycle;
    private readonly Point _facing = Facing(discretization.Geometry, boundary);
    private readonly Force[] _latest = new Force[GreatestWindow];
    private long _count;
    private int _calmCycles;

    /// <summary>Whether the next cycle must not mix, since mixing that has stalled also holds a force still.</summary>
    public bool IsConfirming => _calmCycles > 0;

    /// <summary>Takes the force on every patch, and the gas's mean pressure, after a further cycle of steps.</summary>
    public bool HasSettled(Force[] forces, double ambientPressure, bool isImplicit = false)
    {
        Force force = default;
        foreach (int patch in _patches)
        {
            force = Force.Sum(force, forces[patch]);
        }

        _latest[_count++ % GreatestWindow] = force;

        // An implicit step carries a change across the whole mesh.
        long window = Math.Clamp(Math.Max(_count / 4, isImplicit ? 0 : _crossingCycles), LeastWindow, GreatestWindow);

        // On a wall that encloses no body, the ambient pressure would dwarf what the flow does.
        double size = new Point(force.X1, force.X2).Plus(_facing, -ambientPressure).Magnitude;
        double jitter = (discretization.IsSingle ? SingleJitter : DoubleJitter) * ambientPressure;
        double allowed = size > rounding ? tolerance * size : rounding;
        bool isCalm = _count >= window;
        for (int back = 1; isCalm && back <= window; back++)
        {
            var earlier = _latest[(_count - back) % GreatestWindow];
            isCalm = Unexplained(new(earlier.X1 - force.X1, earlier.X2 - force.X2), jitter) <= allowed;
        }

        _calmCycles = isCalm ? _calmCycles + 1 : 0;
        return _calmCycles > ConfirmingCycles;
    }

    // The part of a change that no jitter of the pressure explains. A pressure cannot excuse a change of the friction.
    private double Unexplained(Point change, double jitter)
    {
        double pressure = _facing == default ? 0 : change.Dot(_facing) / _facing.Dot(_facing);
        return change.DistanceTo(default(Point).Plus(_facing, Math.Clamp(pressure, -jitter, jitter)));
    }

    // The force of a unit pressure, ∫n ds, which is 0 on a closed body. It follows from the ends of the sides.
    private static Point Facing(Mesh mesh, string boundary)
    {
        Point span = default;
        foreach (var (place, _) in BoundaryPath.Points(mesh, boundary, perSide: 1))
        {
            Point End(double along) => (place with { Along = along }).On(mesh).Position;
            span = span.Plus(End(1).Minus(End(-1)), place.Sense);
        }

        return new(span.X2, -span.X1);
    }

    // The number of elements on the way from the boundary to the one that is farthest from it.
    private static int LayersAround(Mesh mesh, string boundary)
    {
        var reached = BoundaryPath.Points(mesh, boundary, perSide: 1).Select(at => at.Place.Face.Element).ToHashSet();
        int layers = 0;
        for (int[] layer = [.. reached]; layer.Length > 0; layers++)
        {
            var links = layer.SelectMany(_ => Enumerable.Range(0, 4), mesh.Link);
            layer = [.. links.Where(link => !link.IsBoundary).Select(link => link.Element).Where(reached.Add)];
        }

        return layers;
    }
}
