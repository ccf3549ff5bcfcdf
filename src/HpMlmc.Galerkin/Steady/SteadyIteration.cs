using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin.Steady;

/// <summary>
/// Takes a flow towards its steady state in cycles. A cycle is some steps, each element at its own pace, and starts
/// from a mix of the results of the cycles before.
/// </summary>
internal sealed class SteadyIteration
{
    // A cycle must damp the disturbances that fade fast, so that the mix can be spent on those that fade slowly.
    // Half or twice this length settles more slowly.
    private const int StagesPerCycle = 300;

    // With a coarse correction, the steps need only damp what degree 1 cannot hold. Each further degree takes so many.
    private const int StagesPerDegree = 24;

    private readonly Stepper _stepper;
    private readonly Discretization _discretization;
    private readonly AndersonMixing _mixing;
    private readonly CoarseCorrection? _correction;
    private readonly double? _mass;
    private readonly State[] _start;
    private readonly State[] _result;
    private readonly State[] _corrected;
    private readonly State[] _change;

    /// <summary>Loads the problem into the stepper.</summary>
    public SteadyIteration(
        Stepper stepper,
        FlowProblem problem,
        Discretization discretization,
        Settling settling,
        FlowSolution? start
    )
    {
        var enclosure = Enclosures.Of(problem);
        stepper.Load(problem, discretization, new(discretization, areEqual: enclosure == Enclosure.KeepsMore));

        (_stepper, _discretization, _result) = (stepper, discretization, stepper.NodalStates());
        (_start, _change) = (new State[_result.Length], new State[_result.Length]);
        (_mixing, Scale) = (new(Numbers(_result).Length), new(_result));
        _mass = enclosure == Enclosure.KeepsMass ? Mass(_result) : null;
        if (start is not null && enclosure != Enclosure.KeepsMore)
        {
            StartingState.Carry(start, discretization, problem.Gas, _result);
        }

        bool isImplicit = settling.IsImplicit && enclosure != Enclosure.KeepsMore && discretization.Degree > 0;
        _correction = isImplicit ? new(discretization, problem, start) : null;
        _corrected = new State[isImplicit ? _result.Length : 0];
    }

    /// <summary>The sizes of the initial state.</summary>
    public StateScale Scale { get; }

    public bool IsImplicit => _correction is { IsSpent: false };

    /// <summary>The work beside the steps, in node-stages.</summary>
    public long FurtherWork => _correction?.Work ?? 0;

    public long Steps { get; private set; }

    /// <summary>The root mean square of the relative change of the state in one step, over the last cycle.</summary>
    public double Residual { get; private set; } = double.NaN;

    /// <summary>The pressure after the last cycle, averaged over the nodes.</summary>
    public double MeanPressure(Gas gas)
    {
        double sum = 0;
        foreach (var state in _result)
        {
            sum += gas.Pressure(state);
        }

        return sum / _result.Length;
    }

    /// <summary>Runs a cycle, and leaves its result in the stepper.</summary>
    /// <param name="team">The threads.</param>
    /// <param name="threads">How many of them a correction may use.</param>
    /// <param name="step">Takes one step.</param>
    /// <param name="mostSteps">The steps that the solve has left.</param>
    /// <param name="mix">Whether to start from the mix, or else from the last result.</param>
    /// <exception cref="FlowBreakdownException">
    /// The flow lost positivity or finiteness, and not by a bad mix.
    /// </exception>
    public void Cycle(Team team, int threads, Action step, long mostSteps, bool mix)
    {
        bool isMixed = Steps > 0 && Correct(team, threads);
        int stages = IsImplicit ? StagesPerDegree * _discretization.Degree : StagesPerCycle;
        long steps = Math.Clamp(stages / _discretization.Scheme.Stages, 1, mostSteps);
        isMixed |= ChooseStart(isMixed ? _corrected : _result, learn: Steps > 0, mix);
        while (March(step, steps) is { } breakdown)
        {
            if (!isMixed)
            {
                throw FlowBreakdownException.WhileSettling(Steps + steps, breakdown.Place);
            }

            _mixing.Forget();
            _correction?.Retreat();
            isMixed = ChooseStart(_result, learn: false, mix: false);
        }

        Steps += steps;
        _stepper.Read(_result);
        Residual =
            MeasureChange(_result) / (steps * _discretization.CourantNumber * _discretization.Scheme.ConvectiveFactor);
    }

    /// <summary>Corrects the result if the solve is implicit, and tells whether it is.</summary>
    private bool Correct(Team team, int threads)
    {
        if (IsImplicit && _correction!.Renew(_result, Residual))
        {
            _mixing.Forget();
        }

        if (!IsImplicit)
        {
            return false;
        }

        _result.CopyTo(_corrected, 0);
        _correction!.Apply(_stepper, team, threads, _corrected);
        MeasureChange(_corrected);
        return true;
    }

    private FlowBreakdownException? March(Action step, long steps)
    {
        try
        {
            _stepper.Restart(_start);
            for (int taken = 0; taken < steps; taken++)
            {
                step();
            }

            return null;
        }
        catch (FlowBreakdownException breakdown)
        {
            return breakdown;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ChooseStart(State[] reached, bool learn, bool mix)
    {
        // One factor on the whole state keeps the velocity and the temperature.
        double refill = _mass is { } mass ? mass / Mass(reached) : 1;
        for (int i = 0; i < _start.Length; i++)
        {
            var result = Scale.Relative(reached[i]);
            (_start[i], _change[i]) = (refill * result, _change[i] + (refill - 1) * result);
        }

        if (learn)
        {
            _mixing.Note(Numbers(_start), Numbers(_change));
        }

        bool isMixed = learn && mix && _mixing.Mix(Numbers(_start));
        for (int i = 0; i < _start.Length; i++)
        {
            _start[i] = Scale.Absolute(_start[i]);
        }

        return isMixed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeasureChange(State[] reached)
    {
        for (int i = 0; i < _change.Length; i++)
        {
            _change[i] = Scale.Relative(reached[i] - _start[i]);
        }

        double sum = 0.0;
        foreach (double change in Numbers(_change))
        {
            sum += change * change;
        }

        return Math.Sqrt(sum / Numbers(_change).Length);
    }

    private double Mass(State[] states)
    {
        var (weights, mass) = (_discretization.NodeGrid.Weights, 0.0);
        for (int i = 0; i < states.Length; i++)
        {
            mass += weights[i] * states[i].Density;
        }

        return mass;
    }

    private static Span<double> Numbers(State[] states) => MemoryMarshal.Cast<State, double>(states.AsSpan());
}
