namespace HpMlmc.Galerkin;

/// <summary>
/// The state at the end of a solve, and what was recorded on the way. It is immutable and thread-safe.
/// </summary>
public sealed class FlowSolution
{
    private readonly State[] _states;
    private readonly State? _freeStream;
    private readonly Records _records;

    internal FlowSolution(Discretization discretization, FlowProblem problem, Checkpoint reached, BoundaryLoads loads)
    {
        (Discretization, Gas, _freeStream) = (discretization, problem.Gas, problem.FindFreeStream());
        (Problem, Checkpoint, _states, Loads, _records) = (problem, reached, reached.States, loads, reached.Records);
    }

    /// <summary>The degree, and the mesh as the problem's deformation moved it.</summary>
    public Discretization Discretization { get; }

    /// <summary>The problem's gas.</summary>
    public Gas Gas { get; }

    /// <summary>The time of the state. It is 0 after a steady solve.</summary>
    public double Time => Checkpoint.Time;

    /// <summary>The number of time steps taken.</summary>
    public long Steps { get; internal init; }

    /// <summary>Whether a steady solve met its tolerance. It is false after a solve in time.</summary>
    public bool Settled => Checkpoint.Settled;

    /// <summary>
    /// The last residual of a steady solve: the relative change of the state in one step. Otherwise it is NaN.
    /// </summary>
    public double Residual => Checkpoint.Residual;

    /// <summary>The work: nodes times Runge–Kutta stages, and as many as any implicit steps are worth.</summary>
    public long NodeStages { get; internal init; }

    /// <summary>The wall-clock time of the steps, without the set-up.</summary>
    public TimeSpan SteppingTime { get; internal init; }

    /// <summary>The state at each of <see cref="Discretization.Nodes"/>.</summary>
    public IReadOnlyList<State> NodalStates => _states.AsReadOnly();

    /// <summary>The times of <see cref="ProbeSeries"/> and <see cref="ForceSeries"/>.</summary>
    public IReadOnlyList<double> SampleTimes => _records.Times.AsReadOnly();

    /// <summary>The state at a point. On a side or a corner it is the mean over the elements that meet there.</summary>
    /// <exception cref="ArgumentException">The point lies outside the domain.</exception>
    public State At(Point point) =>
        new Probe(Discretization, point).Read(this, static (from, element, node) => from.StatesOf(element)[node]);

    /// <summary>The gradients that the viscous flux is made from, at a point. See <see cref="At"/>.</summary>
    /// <exception cref="ArgumentException">The point lies outside the domain.</exception>
    public Gradients GradientsAt(Point point)
    {
        var probe = new Probe(Discretization, point);
        return Gradients.Of(
            probe.Read(NodalGradients, static (from, element, node) => from.ByX1(element)[node]),
            probe.Read(NodalGradients, static (from, element, node) => from.ByX2(element)[node])
        );
    }

    /// <summary>
    /// The integral of a function of place and state over the domain, with 2q + 4 Gauss points per direction.
    /// </summary>
    public double Integrate(Func<Point, State, double> integrand)
    {
        ArgumentNullException.ThrowIfNull(integrand);
        var (grid, fine) = (Discretization.FineGrid, Discretization.FineLayout);
        var states = new State[NodeLayout.Size(fine.Highest)];
        double total = 0.0;
        for (int element = 0; element < fine.Elements; element++)
        {
            TensorInterpolation
                .Between(Discretization.Layout.Degree(element), fine.Degree(element))
                .Apply(StatesOf(element), states);
            var (first, sum) = (fine.First(element), 0.0);
            for (int i = 0; i < NodeLayout.Size(fine.Degree(element)); i++)
            {
                sum += grid.Weights[first + i] * integrand(grid.Points[first + i], states[i]);
            }

            total += sum;
        }

        return total;
    }

    /// <summary>
    /// The distance in L2(D) between a function of the state and an exact field, by over-integration.
    /// </summary>
    /// <param name="value">The function of the state, such as its density.</param>
    /// <param name="exact">Its exact value at a point.</param>
    public double L2Error(Func<State, double> value, Func<Point, double> exact)
    {
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(exact);
        return Math.Sqrt(Integrate((point, state) => value(state) - exact(point) is var error ? error * error : 0));
    }

    /// <summary>
    /// The flux of momentum out through a boundary. On a wall that is the force of the gas: pressure and friction.
    /// </summary>
    /// <exception cref="ArgumentException">The mesh has no such boundary.</exception>
    public Force ForceOn(string boundary) =>
        Discretization.Mesh.PatchesOf(boundary).Select(Loads.Total).Aggregate(Force.Sum);

    /// <summary>
    /// The pressure and the friction at q + 1 points of each side of a wall. They sum to <see cref="ForceOn"/>.
    /// </summary>
    /// <remarks>
    /// The points run with the gas on the left: clockwise around a body, from its corner with the greatest x₁.
    /// </remarks>
    /// <exception cref="ArgumentException">The mesh has no such boundary.</exception>
    public IReadOnlyList<WallPoint> Along(string boundary) => Loads.Along(boundary);

    /// <summary>
    /// The heat that a wall gives to the gas in a unit of time: the sum of its <see cref="WallPoint.HeatFlux"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The mesh has no such boundary, or it is no wall.</exception>
    public double HeatFrom(string boundary) =>
        Along(boundary).Sum(point => point.Length * point.HeatFlux) is var heat && !double.IsNaN(heat)
            ? heat
            : throw new ArgumentException($"'{boundary}' is no wall, so the gas itself carries heat through it.");

    /// <summary>The coefficients of lift, drag and moment of a wall.</summary>
    /// <remarks>They refer to the problem's free stream, whose pressure is subtracted from the wall's.</remarks>
    /// <param name="boundary">The wall.</param>
    /// <param name="length">The reference length, such as the chord or the diameter.</param>
    /// <param name="momentCentre">The point that the moment is taken about. The default is (length/4, 0).</param>
    /// <exception cref="ArgumentException">The mesh has no such boundary.</exception>
    /// <exception cref="InvalidOperationException">The problem has no free stream that moves.</exception>
    public ForceCoefficients CoefficientsOf(string boundary, double length = 1, Point? momentCentre = null) =>
        ForceCoefficients.Of(
            Along(boundary),
            FreeStream,
            Require.Above(0, length, nameof(length)),
            momentCentre ?? new(length / 4, 0)
        );

    /// <summary><see cref="ForceOn"/> at each sample time.</summary>
    /// <exception cref="ArgumentException">The mesh has no such boundary.</exception>
    public IReadOnlyList<Force> ForceSeries(string boundary) =>
        Discretization
            .Mesh.PatchesOf(boundary)
            .Select(patch => _records.Forces[patch])
            .Aggregate((sum, next) => sum.Zip(next, Force.Sum).ToArray())
            .AsReadOnly();

    /// <summary>The state at one of <see cref="SolveOptions.Probes"/>, at each sample time.</summary>
    /// <exception cref="ArgumentException">The solve had no probe there.</exception>
    public IReadOnlyList<State> ProbeSeries(Point probe) =>
        Array.IndexOf(_records.Points, probe) is >= 0 and var index
            ? _records.States[index].AsReadOnly()
            : throw new ArgumentException($"The solve had no probe at {probe}. Add it to the options' Probes.");

    /// <summary>Writes the flow, its Mach number, its vorticity and any artificial viscosity for ParaView.</summary>
    /// <param name="path">The VTU file, which is replaced once the new one is complete.</param>
    public void WriteVtu(string path) =>
        VtuWriter.Write(path, Discretization.Mesh, Discretization.Degree, FlowFields.Of(this), Time);

    /// <summary>Writes all that <see cref="FlowSolver.Load"/> needs to give this solution again.</summary>
    /// <param name="path">The file, which is replaced once the new one is complete.</param>
    public void Save(string path) => SolutionFile.Write(path, Discretization, Gas, Checkpoint);

    internal Checkpoint Checkpoint { get; }

    /// <summary>See <see cref="Stepping.Stepper.ArtificialViscosity"/>.</summary>
    internal double[] ArtificialViscosity { get; init; } = [];

    internal NodalGradients NodalGradients => field ??= new(Discretization, Gas, _states, Loads);

    internal FlowProblem Problem { get; }

    internal BoundaryLoads Loads { get; }

    /// <exception cref="InvalidOperationException">The problem has no free stream that moves.</exception>
    internal FreeStream FreeStream => new(Gas, _freeStream);

    /// <summary>The series of each of the options' probes, in their order.</summary>
    internal IReadOnlyList<ArraySegment<State>> SeriesOfProbes => _records.States;

    internal ReadOnlySpan<State> StatesOf(int element) => _states.AsSpan(Discretization.Layout.Of(element));

    internal State StateAt(MeshLocation at) =>
        LagrangeBasis.Gauss(Discretization.Layout.Degree(at.Element)).Interpolate(StatesOf(at.Element), at.Xi, at.Eta);
}
