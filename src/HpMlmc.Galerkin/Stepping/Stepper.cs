using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Layout;
using HpMlmc.Galerkin.Simd;
using HpMlmc.Platform;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>Holds the state of a flow and takes one time step after another, with no allocation.</summary>
internal sealed unsafe class Stepper
{
    // With fewer nodes each, the threads spend more time waiting for each other than they save.
    private const int NodesPerThread = 4000;

    // Its one stage leaves the rate in the first register.
    private static readonly RungeKuttaScheme Euler = new([0], [1], 1, 1);

    private readonly Discretization _discretization;
    private readonly Arena _arena;
    private readonly BatchedMesh _batches;
    private readonly Stage _firstStage;

    // Those of any other scheme than the discretization's are made when a step first needs them.
    private readonly Dictionary<RungeKuttaScheme, Stage[]> _stages = [];
    private readonly Dictionary<(int Threads, Stage[] Stages, KernelShape Shape), Schedule> _schedules = [];
    private readonly Dictionary<KernelShape, Turn[]> _boundaryTurns = [];
    private LoadedProblem _problem = null!;
    private double _spongeStep;

    public Stepper(Discretization discretization, int vectorBits)
    {
        (_discretization, _arena) = (discretization, new(new(vectorBits, discretization.IsSingle)));
        _batches = new(discretization, _arena);
        _firstStage = AddStages(discretization.Scheme)[0];
        Workers = [new(discretization.Degree + 1, _arena.Format)];
    }

    public Discretization Discretization => _discretization;

    public List<Worker> Workers { get; }

    public Rollback Rollback => field ??= new(_batches.Elements, _arena.Format);

    /// <summary>Whether the stages of a multirate step would still do for the state that it has reached.</summary>
    public bool HaveStagesSufficed => _problem.StageCounts?.HaveSufficed() ?? true;

    public void Load(FlowProblem problem, Discretization moved, LocalSteps? localSteps = null)
    {
        ElementSums? sums = _discretization.Scheme.IsMultirate
            ? new StageCounts(_discretization, _batches)
            : localSteps;
        _problem = new(problem, moved, _arena.Format, sums);
        Workers.ForEach(worker => worker.Reset());
        Array.ForEach([.. _stages.Values.SelectMany(stages => stages)], stage => stage.Load(_problem));
        Workers[0].Arrays[Frame.Parameters] = _firstStage.Parameters.Start;
        Array.ForEach(_batches.Elements, batch => batch.Load(_problem, Workers[0]));
        if (_problem.Separable.Count(source => source.FitUnit()) > 0)
        {
            Array.ForEach(_batches.Elements, batch => batch.Sources.Load(_problem));
        }

        Array.ForEach(_batches.Faces, batch => batch.Load(_problem));
        _spongeStep = _discretization.Limits.SpongeStep(_batches.Elements.Max(batch => batch.Sources.Damping));
        Array.ForEach(_batches.Elements, batch => batch.SenseJumps(Workers[0]));
        SpreadViscosity();
    }

    /// <summary>Replaces the state at every node.</summary>
    /// <exception cref="FlowBreakdownException">An element's mean is no physical state.</exception>
    public void Restart(ReadOnlySpan<State> states)
    {
        Workers.ForEach(static worker => worker.Reset());
        Workers[0].Arrays[Frame.Parameters] = _firstStage.Parameters.Start;
        foreach (var batch in _batches.Elements)
        {
            batch.Restart(states, Workers[0]);
        }

        SpreadViscosity();
    }

    /// <summary>Advances each element by a step of its own. The time stays 0.</summary>
    public void StepLocally(Team team, int threads)
    {
        _problem.LocalSteps!.Assign(_batches.Elements, _batches.Shocks, _problem.Units.Time);
        Step(_discretization.Scheme, time: 0, _problem.Units.Time, team, threads);
    }

    /// <exception cref="FlowBreakdownException">The step is so short that the end is out of reach.</exception>
    public double StableStep(double time, double endTime)
    {
        (double Sum, int Element) convective = default,
            viscous = default;
        foreach (var worker in Workers)
        {
            convective = worker.Convective.Sum > convective.Sum ? worker.Convective : convective;
            viscous = worker.Viscous.Sum > viscous.Sum ? worker.Viscous : viscous;
        }

        (convective.Sum, viscous.Sum) = (convective.Sum / _problem.Units.Time, viscous.Sum / _problem.Units.Time);
        double step = Math.Min(_discretization.Limits.Step(convective.Sum, viscous.Sum), _spongeStep);
        step = Math.Min(step, _problem.Units.Time * _problem.StageCounts?.LongestStep() ?? step);
        if (!(step > 1e-12 * endTime))
        {
            int element = step < _discretization.Limits.Step(convective.Sum, 0) ? viscous.Element : convective.Element;
            var place = _problem.Discretization.Mesh.Map(element, 0, 0);
            throw new FlowBreakdownException(time, place, ConsoleText.Fit("needs more than 10¹² time steps"));
        }

        return step;
    }

    /// <returns>The node-stages that the step took.</returns>
    public long Step(RungeKuttaScheme scheme, double time, double timeStep, Team team, int threads)
    {
        long work = scheme.IsMultirate
            ? _problem.StageCounts!.Assign(scheme, timeStep / _problem.Units.Time, timeStep / _spongeStep)
            : (long)scheme.Stages * _discretization.Layout.Count;
        var stages = StagesOf(scheme);
        var schedule = ScheduleOf(stages, threads);
        foreach (var stage in stages)
        {
            stage.Prepare(time, timeStep, _problem);
        }

        Workers.ForEach(static worker => worker.Reset());
        team.Run(schedule);
        Worker.ThrowIfFailed(Workers);
        SpreadViscosity();
        return work;
    }

    /// <summary>See <see cref="KernelShape.IsRobust"/>.</summary>
    public void ChooseFlux(bool isRobust) =>
        Array.ForEach(_batches.Faces, batch => batch.ChooseFlux(_problem, isRobust));

    public ExactState ReadExactly() => ExactState.Of(_batches, _problem);

    /// <summary>Goes on from a state of the same discretization, and tells whether its units allowed that.</summary>
    public bool TryRestore(ExactState exact, bool isInitial)
    {
        if (!exact.Units.SequenceEqual(_problem.Measures))
        {
            return false;
        }

        exact.Restore(_batches);
        Workers.ForEach(static worker => worker.Reset());
        Array.ForEach(_batches.Elements, batch => batch.Resume(Workers[0]));
        Array.ForEach(isInitial ? _batches.Elements : [], batch => batch.SenseJumps(Workers[0]));
        SpreadViscosity();
        return true;
    }

    /// <summary>At each element's corners, as <see cref="ShockCapturing.Viscosity"/> measures it, or nothing.</summary>
    public double[] ArtificialViscosity() =>
        _batches.Shocks is { } shocks
            ? [.. Enumerable.Range(0, 4 * _discretization.Mesh.ElementCount).Select(i => shocks.AtCorner(i / 4, i % 4))]
            : [];

    /// <summary>Writes the rate of change at every node of a steady solve, by a step of no length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadRates(Span<State> rates, Team team, int threads)
    {
        _problem.LocalSteps!.Assign(_batches.Elements, _batches.Shocks, _problem.Units.Time);
        Step(Euler, time: 0, timeStep: 0, team, threads);
        var units = _problem.Units;
        for (int element = 0; element < _discretization.Mesh.ElementCount; element++)
        {
            var (batch, lane) = _batches.PlaceOf(element);
            var own = rates[_discretization.Layout.Of(element)];
            for (int node = 0; node < own.Length; node++)
            {
                own[node] = 1 / units.Time * units.Restore(batch.Storage.RateAt(node, lane));
            }
        }
    }

    public State StateAt(int element, int node)
    {
        var (batch, lane) = _batches.PlaceOf(element);
        return _problem.Units.Restore(batch.Storage.StateAt(node, lane));
    }

    public State[] NodalStates()
    {
        var states = GC.AllocateUninitializedArray<State>(_discretization.Layout.Count);
        Read(states);
        return states;
    }

    /// <summary>Writes the state at every node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<State> states)
    {
        for (int element = 0; element < _discretization.Mesh.ElementCount; element++)
        {
            var (batch, lane) = _batches.PlaceOf(element);
            var own = states[_discretization.Layout.Of(element)];
            for (int node = 0; node < own.Length; node++)
            {
                own[node] = _problem.Units.Restore(batch.Storage.StateAt(node, lane));
            }
        }
    }

    /// <summary>The nodes of each side on a boundary, as <see cref="Forces"/> last found them.</summary>
    public Dictionary<ElementSide, BoundaryNode[]> BoundaryNodes() =>
        _batches.Boundaries.SelectMany(batch => batch.Nodes(Workers[0])).ToDictionary();

    /// <summary>The force on each boundary. This runs part of a first stage, which the next step does again.</summary>
    public Force[] Forces(double time, Force[]? forces = null)
    {
        forces ??= new Force[_discretization.Mesh.Patches.Count];
        Array.Clear(forces);
        _firstStage.Prepare(time, 0, _problem);
        Workers[0].Run(BoundaryTurns());
        Worker.ThrowIfFailed(Workers);
        foreach (var batch in _batches.Boundaries)
        {
            forces[batch.Boundary] = batch.AddForce(forces[batch.Boundary]);
        }

        return forces;
    }

    private Stage[] AddStages(RungeKuttaScheme scheme) =>
        _stages[scheme] = [.. Enumerable.Range(0, scheme.Stages).Select(index => new Stage(_arena, scheme, index))];

    private Stage[] StagesOf(RungeKuttaScheme scheme)
    {
        if (!_stages.TryGetValue(scheme, out var stages))
        {
            Array.ForEach(stages = AddStages(scheme), stage => stage.Load(_problem));
        }

        return stages;
    }

    private Schedule ScheduleOf(Stage[] stages, int threads)
    {
        int nodes = _discretization.Layout.Count;
        threads = Math.Clamp(Math.Min(nodes / NodesPerThread, _batches.Elements.Length), 1, threads);
        if (!_schedules.TryGetValue((threads, stages, _problem.Shape), out var schedule))
        {
            _schedules[(threads, stages, _problem.Shape)] = schedule = new(_batches, stages, threads, _problem.Shape);
        }

        while (Workers.Count < threads)
        {
            Workers.Add(new(_discretization.Degree + 1, _arena.Format));
        }

        return schedule;
    }

    private Turn[] BoundaryTurns()
    {
        if (!_boundaryTurns.TryGetValue(_problem.Shape, out var turns))
        {
            var jobs = _batches
                .Boundaries.SelectMany(batch => batch.FluxJob.After.Append(batch.FluxJob).Append(batch.OuterJob))
                .Distinct()
                .OrderBy(job => job.Index);
            _boundaryTurns[_problem.Shape] = turns = Turn.Of(jobs.Select(job => (job, _firstStage)), _problem.Shape);
        }

        return turns;
    }

    // Sets the artificial viscosity of the next step from the present state, and shortens that step to suit.
    private void SpreadViscosity()
    {
        if (_batches.Shocks is { } shocks)
        {
            Workers[0].Convective = shocks.Spread();
            foreach (var batch in _batches.Elements)
            {
                batch.Viscosity!.Prepare();
            }
        }
    }
}
