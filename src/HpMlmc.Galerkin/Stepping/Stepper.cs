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

    // Positivity is sure at about this share of the default scheme's step, unless a boundary lets in faster gas.
    private const double RobustShare = 0.25;
    private const int MostHalvings = 20;

    private readonly Discretization _discretization;
    private readonly Arena _arena;
    private readonly BatchedMesh _batches;
    private readonly Stage[] _stages;
    private readonly Stage[] _shortStages;
    private readonly Stage[] _rateStages;
    private readonly Stage[] _robustStages;
    private readonly Dictionary<(int Threads, Stage[] Stages, KernelShape Shape), Schedule> _schedules = [];
    private readonly Dictionary<KernelShape, Turn[]> _boundaryTurns = [];
    private LoadedProblem _problem = null!;
    private double _spongeStep;

    public Stepper(Discretization discretization, int vectorBits)
    {
        (_discretization, _arena) = (discretization, new(new(vectorBits, discretization.IsSingle)));
        _batches = new(discretization, _arena);
        _stages = StagesOf(discretization.Scheme);
        _shortStages = StagesOf(RungeKuttaScheme.FourthOrder);
        _rateStages = StagesOf(new([0], [1], 1, 1));

        // Heun's scheme is a mean of Euler steps, each of which keeps the means physical.
        _robustStages = StagesOf(new([0, -1], [1, 0.5], 1, 1));
        Workers = [new(discretization.Degree + 1, _arena.Format)];

        Stage[] StagesOf(RungeKuttaScheme scheme) =>
            [.. Enumerable.Range(0, scheme.Stages).Select(index => new Stage(_arena, scheme, index))];
    }

    public Discretization Discretization => _discretization;

    public List<Worker> Workers { get; }

    public void Load(FlowProblem problem, Discretization moved, LocalSteps? localSteps = null)
    {
        ElementSums? sums = _discretization.Scheme.IsMultirate
            ? new StageCounts(_discretization, _batches)
            : localSteps;
        _problem = new(problem, moved, _arena.Format, sums);
        Workers.ForEach(worker => worker.Reset());
        Array.ForEach([.. _stages, .. _shortStages, .. _rateStages, .. _robustStages], stage => stage.Load(_problem));
        Workers[0].Arrays[Frame.Parameters] = _stages[0].Parameters.Start;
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
        Workers[0].Arrays[Frame.Parameters] = _stages[0].Parameters.Start;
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
        Step(time: 0, _problem.Units.Time, team, threads);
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

    /// <summary>
    /// The step of the default scheme if such steps cover a time in fewer stages than one long step has, or else null.
    /// </summary>
    public double? ShortStep(double timeLeft, double longStep)
    {
        double step =
            longStep / Math.Max(_discretization.Scheme.ConvectiveFactor, _discretization.Scheme.ViscousFactor);
        return
            _discretization.Scheme.HasLongSteps && Math.Ceiling(timeLeft / step) * _shortStages.Length < _stages.Length
            ? step
            : null;
    }

    /// <returns>The node-stages that the step took.</returns>
    public long Step(double time, double timeStep, Team team, int threads, bool isShort = false)
    {
        var stages = isShort ? _shortStages : _stages;
        long work = _problem.StageCounts?.Assign(timeStep / _problem.Units.Time, timeStep / _spongeStep)
            ?? (long)stages.Length * _discretization.Layout.Count;
        Run(stages, time, timeStep, team, threads);
        return work;
    }

    /// <summary>
    /// Takes a step. One with shock capturing that breaks down is taken back, and so is a multirate one that the flow
    /// has outrun. A shorter and safer one then takes its place.
    /// </summary>
    /// <returns>The time that is reached, and the node-stages.</returns>
    public (double Time, long Work) Advance(double time, double next, Team team, int threads, bool isShort)
    {
        if (_discretization.ShockCapturing is null && _problem.StageCounts is null)
        {
            return (next, Step(time, next - time, team, threads, isShort));
        }

        double usual = StableStep(time, next) / _discretization.Scheme.ConvectiveFactor;
        Array.ForEach(_batches.Elements, static batch => batch.Keep());
        try
        {
            long work = Step(time, next - time, team, threads, isShort);
            if (_problem.StageCounts?.HaveSufficed() ?? true)
            {
                return (next, work);
            }
        }
        catch (FlowBreakdownException) { }

        if (_problem.StageCounts is null)
        {
            return StepRobustly(time, Math.Min(next, time + RobustShare * usual), team, threads);
        }

        next = Math.Min(next, time + usual);
        Array.ForEach(_batches.Elements, static batch => batch.TakeBack());
        Run(_shortStages, time, next - time, team, threads);
        return (next, (long)(_stages.Length + _shortStages.Length) * _discretization.Layout.Count);
    }

    public ExactState ReadExactly()
    {
        bool hasSponges = _problem.Definition.HasRunningMeans;
        var exact = new ExactState(_problem.Measures, hasSponges, new double[ExactLength(_discretization, hasSponges)]);
        Exchange(exact, isRestored: false);
        return exact;
    }

    public static long ExactLength(Discretization grid, bool hasSponges) =>
        Physics.Conserved.Count
        * (
            (grid.IsSingle ? 2L : 1) * (hasSponges ? 2 : 1) * grid.Layout.Count
            + 4 * grid.Degrees.Sum(degree => degree + 1L)
        );

    /// <summary>Goes on from a state of the same discretization, and tells whether its units allowed that.</summary>
    public bool TryRestore(ExactState exact, bool isInitial)
    {
        if (!exact.Units.SequenceEqual(_problem.Measures))
        {
            return false;
        }

        Exchange(exact, isRestored: true);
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
        Run(_rateStages, time: 0, timeStep: 0, team, threads);
        foreach (var batch in _batches.Elements)
        {
            batch.ReadRates(rates);
        }
    }

    private void Run(Stage[] stages, double time, double timeStep, Team team, int threads)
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

        foreach (var stage in stages)
        {
            stage.Prepare(time, timeStep, _problem);
        }

        Workers.ForEach(static worker => worker.Reset());
        team.Run(schedule);
        Worker.ThrowIfFailed(Workers);
        SpreadViscosity();
    }

    public State StateAt(int element, int node)
    {
        var (batch, lane) = _batches.PlaceOf(element);
        return batch.StateAt(node, lane);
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
                own[node] = batch.StateAt(node, lane);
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
        _stages[0].Prepare(time, 0, _problem);
        Workers[0].Run(BoundaryTurns());
        Worker.ThrowIfFailed(Workers);
        foreach (var batch in _batches.Boundaries)
        {
            forces[batch.Boundary] = batch.AddForce(forces[batch.Boundary]);
        }

        return forces;
    }

    // The viscosity is still that of the step's start, since it is spread only after a step that succeeds.
    private (double Time, long Work) StepRobustly(double time, double next, Team team, int threads)
    {
        try
        {
            Array.ForEach(_batches.Faces, batch => batch.ChooseFlux(_problem, isRobust: true));
            for (int attempt = 1; ; attempt++, next = (time + next) / 2)
            {
                Array.ForEach(_batches.Elements, batch => batch.TakeBack());
                try
                {
                    Run(_robustStages, time, next - time, team, threads);
                    return (
                        next,
                        (_stages.Length + (long)attempt * _robustStages.Length) * _discretization.Layout.Count
                    );
                }
                catch (FlowBreakdownException) when (attempt < MostHalvings && (time + next) / 2 > time) { }
            }
        }
        finally
        {
            Array.ForEach(_batches.Faces, batch => batch.ChooseFlux(_problem, isRobust: false));
        }
    }

    private void Exchange(ExactState exact, bool isRestored)
    {
        for (int element = 0, at = 0; element < _discretization.Mesh.ElementCount; element++)
        {
            var (batch, lane) = _batches.PlaceOf(element);
            int count = batch.Exchange(lane, exact.Numbers.AsSpan(at), exact.HasSponges, isRestored);

            // The spare lanes of a batch repeat its last element.
            while (isRestored && ++lane < batch.Elements.Length && batch.Elements[lane] == element)
            {
                batch.Exchange(lane, exact.Numbers.AsSpan(at), exact.HasSponges, isRestored);
            }

            at += count;
        }
    }

    private Turn[] BoundaryTurns()
    {
        if (!_boundaryTurns.TryGetValue(_problem.Shape, out var turns))
        {
            var jobs = _batches
                .Boundaries.SelectMany(batch => batch.FluxJob.After.Append(batch.FluxJob).Append(batch.OuterJob))
                .Distinct()
                .OrderBy(job => job.Index);
            _boundaryTurns[_problem.Shape] = turns = Turn.Of(jobs.Select(job => (job, _stages[0])), _problem.Shape);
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
