using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin.Steady;

/// <summary>Corrects the result of each cycle of one solve by a <see cref="CoarseSystem"/>.</summary>
internal sealed class CoarseCorrection
{
    // The implicit step of a flow that is near its steady state, in explicit steps of degree 1.
    private const double LongestStep = 1000;

    // Far from that state the linear system holds only briefly. So the step starts short, and grows with each new one.
    private const double FirstStep = 30,
        Growth = 35;
    private const int CyclesPerSystem = 12;

    // No correction changes a density or a pressure by more than this share.
    private const double LargestChange = 0.2;

    // Reading a block takes about as long as so many node-stages.
    private const int BlockWork = 8;

    private static readonly ConditionalWeakTable<FlowSolution, Lazy<CoarseSystem>> AboutSolutions = [];

    private readonly Discretization _discretization;
    private readonly FlowProblem _problem;
    private readonly DegreeOne _degreeOne;
    private readonly State[] _rates;
    private readonly State[] _coarse;
    private readonly State[] _means;
    private readonly float[] _room;
    private CoarseSystem? _system;
    private double _step = FirstStep;
    private int _age;

    /// <summary>Solves that start from one steady solution on their own mesh share the system about it.</summary>
    public CoarseCorrection(Discretization discretization, FlowProblem problem, FlowSolution? start)
    {
        (_discretization, _problem, _degreeOne) = (discretization, problem, new(discretization));
        int nodes = discretization.Mesh.ElementCount * DegreeOne.Nodes;
        (_rates, _coarse, _means) = (new State[discretization.Layout.Count], new State[nodes], new State[nodes]);
        _room = new float[discretization.Mesh.ElementCount * Block.Size];
        if (
            start is { Settled: true, Problem: { } nominal }
            && start.Discretization.Unmoved.Mesh == discretization.Unmoved.Mesh
        )
        {
            _system = AboutSolutions
                .GetOrAdd(
                    start,
                    new Lazy<CoarseSystem>(() =>
                        new(start.Discretization, nominal, [.. start.NodalStates], LongestStep)
                    )
                )
                .Value;
            _step = LongestStep;
        }
    }

    /// <summary>What the corrections have cost, in node-stages.</summary>
    public long Work { get; private set; }

    /// <summary>Makes a new system about a state if one is due, and tells whether it did.</summary>
    public bool Renew(State[] states)
    {
        if (_system is not null && (_age < CyclesPerSystem || _step >= LongestStep))
        {
            return false;
        }

        _step = _system is null ? _step : Math.Min(Growth * _step, LongestStep);
        (_system, _age) = (new(_discretization, _problem, states, _step), 0);
        return true;
    }

    /// <summary>Goes back to a short step, since the corrections have led astray.</summary>
    public void Retreat() => (_system, _step) = (null, Math.Min(_step / Growth, FirstStep));

    /// <summary>Corrects the state that the stepper holds, which must also be in the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Stepper stepper, Team team, int threads, State[] states)
    {
        stepper.ReadRates(_rates, team, threads);
        _degreeOne.Restrict(_rates, _coarse);
        _degreeOne.Restrict(states, _means);
        _system!.Solve(_coarse, _room);
        (_age, Work) = (_age + 1, Work + states.Length + BlockWork * _system.Blocks);
        var (gas, largest) = (_problem.Gas, LargestChange);
        for (int node = 0; node < _coarse.Length; node++)
        {
            var (now, next) = (_means[node], _means[node] + _coarse[node]);
            largest = Math.Max(largest, Math.Abs(next.Density / now.Density - 1));
            largest = Math.Max(largest, Math.Abs(gas.Pressure(next) / gas.Pressure(now) - 1));
        }

        for (int node = 0; node < _coarse.Length; node++)
        {
            _coarse[node] = LargestChange / largest * _coarse[node];
        }

        for (int element = 0; double.IsFinite(largest) && element < _discretization.Mesh.ElementCount; element++)
        {
            _degreeOne.Add(element, _coarse.AsSpan(element * DegreeOne.Nodes), states);
        }
    }
}
