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

    /// <summary>Takes over what an earlier solve recorded at the sample times before its end.</summary>
    /// <exception cref="ArgumentException">It has not recorded those.</exception>
    public void Resume(Records earlier, double time)
    {
        _count = Times.Count(sample => sample < time);
        int first = _count == 0 ? 0 : earlier.Times.AsSpan().IndexOf(Times.AsSpan(0, _count));
        if (
            _count > 0
            && (first < 0 || !earlier.Points.SequenceEqual(Points) || earlier.Forces.Length != Forces.Length)
        )
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The solution to continue lacks the samples before its time {time}, or has "
                ) + "other probes. Leave those sample times out."
            );
        }

        for (int i = 0; _count > 0 && i < States.Length; i++)
        {
            earlier.States[i].AsSpan(first, _count).CopyTo(States[i]);
        }

        for (int i = 0; _count > 0 && i < Forces.Length; i++)
        {
            earlier.Forces[i].AsSpan(first, _count).CopyTo(Forces[i]);
        }
    }

    /// <returns>Whether a sample was due.</returns>
    public bool RecordIfDue(Stepper stepper, double time)
    {
        if (time != NextTime)
        {
            return false;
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
        return true;
    }
}
