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

    public double[] Times { get; }

    public Point[] Points { get; }

    /// <summary>[probe][sample]</summary>
    public State[][] States { get; }

    /// <summary>[boundary][sample]</summary>
    public Force[][] Forces { get; }

    public double? NextTime => _count < Times.Length ? Times[_count] : null;

    public void RecordIfDue(Stepper stepper, double time)
    {
        if (time != NextTime)
        {
            return;
        }

        for (int probe = 0; probe < _probes.Length; probe++)
        {
            States[probe][_count] = _probes[probe].Read(stepper, static (from, node) => from.StateAt(node));
        }

        stepper.Forces(time, _forcesNow);
        for (int boundary = 0; boundary < _forcesNow.Length; boundary++)
        {
            Forces[boundary][_count] = _forcesNow[boundary];
        }

        _count++;
    }
}
