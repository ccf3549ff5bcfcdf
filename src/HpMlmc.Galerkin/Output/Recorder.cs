using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin;

/// <summary>Keeps the probes' states and the boundaries' forces at the sample times.</summary>
internal sealed class Recorder
{
    private readonly Probe[] _probes;
    private readonly Force[] _forcesNow;
    private int _count;

    public Recorder(Discretization discretization, IEnumerable<double> times, IEnumerable<Point> points)
    {
        (Times, Points) = ([.. times], [.. points]);
        _probes = Array.ConvertAll(Points, point => new Probe(discretization, point));
        _forcesNow = new Force[discretization.Mesh.Patches.Count];
        States = Array.ConvertAll(Points, _ => new State[Times.Length]);
        Forces = Array.ConvertAll(_forcesNow, _ => new Force[Times.Length]);
    }

    private double[] Times { get; }

    private Point[] Points { get; }

    /// <summary>[probe][sample]</summary>
    private State[][] States { get; }

    /// <summary>[boundary][sample]</summary>
    private Force[][] Forces { get; }

    public double? NextTime => _count < Times.Length ? Times[_count] : null;

    /// <summary>What has been recorded until now. The arrays are shared, since their entries never change.</summary>
    public Records SoFar() =>
        new(
            new(Times, 0, _count),
            Points,
            Array.ConvertAll(States, series => new ArraySegment<State>(series, 0, _count)),
            Array.ConvertAll(Forces, series => new ArraySegment<Force>(series, 0, _count))
        );

    public void RecordIfDue(Stepper stepper, double time)
    {
        if (time != NextTime)
        {
            return;
        }

        for (int probe = 0; probe < _probes.Length; probe++)
        {
            States[probe][_count] = _probes[probe]
                .Read(stepper, static (from, element, node) => from.StateAt(element, node));
        }

        stepper.Forces(time, _forcesNow);
        for (int boundary = 0; boundary < _forcesNow.Length; boundary++)
        {
            Forces[boundary][_count] = _forcesNow[boundary];
        }

        _count++;
    }
}
