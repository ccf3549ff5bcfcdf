using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>A problem as the batches use it.</summary>
internal sealed class LoadedProblem
{
    // About 5 MB in double precision. A smaller mesh stays in the caches, and prefetching would only slow it.
    private const int CachedNodes = 30_000;

    private State[]? _projected;

    public LoadedProblem(FlowProblem problem, Discretization discretization, VectorFormat format, ElementSums? sums)
    {
        (Definition, Discretization, Sums) = (problem, discretization, sums);
        Separable =
        [
            .. problem
                .Sources.Where(source => source.Shape is not null)
                .Select(source => new SeparableSource(source, format.IsSingle)),
        ];
        Pointwise = [.. problem.Sources.Where(source => source.Rate is not null)];

        // Which jobs a multirate step skips is not known ahead.
        bool prefetches =
            StageCounts is null && discretization.Layout.Count > CachedNodes * (sizeof(double) / format.NumberBytes);
        Shape = new(discretization.Degree, format, Gas.Viscosity > 0, Separable.Length, prefetches)
        {
            ViscosityVaries = Gas is { Viscosity: > 0, Sutherland: not null },
            LocalSteps = LocalSteps is not null,
            IsMultirate = StageCounts is not null,
            KeepsContacts = discretization.ShockCapturing is { KeepsContacts: true },
        };
        if (format.IsSingle)
        {
            // One node of each element is enough. The least pressure is the one that rounding would hurt most.
            var thinnest = Enumerable
                .Range(0, discretization.Mesh.ElementCount)
                .Select(element => discretization.NodeGrid.Points[discretization.Layout.First(element)])
                .Select(InitialState)
                .MinBy(Gas.Pressure);
            Units = Units.Of(Gas, thinnest, discretization.LengthUnit);
            BasePressure = (float)(Gas.Pressure(thinnest) / Units.Pressure);
        }
    }

    public FlowProblem Definition { get; }

    /// <summary>The solver's own, or that on the mesh as the problem moves it.</summary>
    public Discretization Discretization { get; }

    /// <summary>Null unless the solve is steady.</summary>
    public LocalSteps? LocalSteps => Sums as LocalSteps;

    /// <summary>Null unless the scheme is multirate.</summary>
    public StageCounts? StageCounts => Sums as StageCounts;

    public ElementSums? Sums { get; }

    public Gas Gas => Definition.Gas;

    public SeparableSource[] Separable { get; }

    public Source[] Pointwise { get; }

    /// <summary>That of the highest degree.</summary>
    public KernelShape Shape { get; }

    public Units Units { get; } = Units.Given;

    /// <summary>What the kernels leave out of the flux of momentum, in <see cref="Units"/>.</summary>
    public double BasePressure { get; }

    /// <summary>See <see cref="ExactState.Units"/>.</summary>
    public double[] Measures => [Units.Density, Units.Speed, Units.Time, BasePressure, Gas.HeatCapacityRatio];

    public KernelSet KernelsOf(int degree, bool isRobust = false) =>
        KernelSet.For(Shape with { Degree = degree, IsRobust = isRobust });

    /// <summary>The initial state at a node, by its place in the list of all.</summary>
    public State InitialStateAt(int node) =>
        Definition.ProjectsInitialState
            ? (_projected ??= new InitialProjection(Discretization, InitialState).States())[node]
            : InitialState(Discretization.NodeGrid.Points[node]);

    private State InitialState(Point point) => Admit(Definition.InitialState(point), "The initial state", point);

    /// <exception cref="ArgumentException">The state is not physical.</exception>
    public State Admit(State state, string what, Point point) =>
        Gas.Admits(state)
            ? state
            : throw new ArgumentException(
                $"{what} at {point} is {state}, but needs a positive, finite density and pressure."
            );
}
