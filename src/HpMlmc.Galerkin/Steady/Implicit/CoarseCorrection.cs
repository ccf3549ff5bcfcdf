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

    // It is a setback if the residual is so many times its least, or has not halved in so many cycles.
    private const double Astray = 30;
    private const int Patience = 30;

    // After so many setbacks, explicit steps alone are the better bet.
    private const int MostSetbacks = 4;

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
    private double _leastResidual = double.PositiveInfinity;
    private int _age;
    private int _lastGain;
    private int _setbacks;

    /// <summary>
    /// Solves that start from one steady solution on their own mesh and degrees share the system about it.
    /// </summary>
    public CoarseCorrection(Discretization discretization, FlowProblem problem, FlowSolution? start)
    {
        (_discretization, _problem, _degreeOne) = (discretization, problem, new(discretization));
        int nodes = discretization.Mesh.ElementCount * DegreeOne.Nodes;
        (_rates, _coarse, _means) = (new State[discretization.Layout.Count], new State[nodes], new State[nodes]);
        _room = new float[discretization.Mesh.ElementCount * Block.Size];
        if (
            start is { Settled: true }
            && start.Discretization.Unmoved.Mesh == discretization.Unmoved.Mesh
            && start.Discretization.Degrees.SequenceEqual(discretization.Degrees)
        )
        {
            _system = AboutSolutions
                .GetOrAdd(
                    start,
                    new Lazy<CoarseSystem>(() =>
                        new(start.Discretization, start.Problem, [.. start.NodalStates], LongestStep)
                    )
                )
                .Value;
            _step = LongestStep;
        }
    }

    /// <summary>What the corrections have cost, in node-stages.</summary>
    public long Work { get; private set; }

    /// <summary>Whether the corrections have failed so often that the solve should go on without.</summary>
    public bool IsSpent => _setbacks >= MostSetbacks;

    /// <summary>
    /// Takes the result of a cycle. It makes a new system about that if one is due, and tells whether.
    /// </summary>
    public bool Renew(State[] states, double residual)
    {
        (_leastResidual, _lastGain) = residual < _leastResidual / 2 ? (residual, _age) : (_leastResidual, _lastGain);
        if (_system is not null && (residual > Astray * _leastResidual || _age > _lastGain + Patience))
        {
            // The first stall may only mean that the flow has left the state which the system is about.
            Retreat(keepsStep: _setbacks == 0 && residual <= Astray * _leastResidual);
        }

        if (!IsSpent && (_system is null || (_age >= CyclesPerSystem && _step < LongestStep)))
        {
            _step = _system is null ? _step : Math.Min(Growth * _step, LongestStep);
            (_system, _age, _lastGain, _leastResidual) = (
                new(_discretization, _problem, states, _step),
                0,
                0,
                residual
            );
            return true;
        }

        return IsSpent;
    }

    /// <summary>Drops the system, which has led astray, and goes back to a short step.</summary>
    public void Retreat(bool keepsStep = false) =>
        (_system, _step, _setbacks) = (null, keepsStep ? _step : Math.Min(_step / Growth, FirstStep), _setbacks + 1);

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
