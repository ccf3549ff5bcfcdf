using System.Reflection;
using HpMlmc.Galerkin.Kernels;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>A problem as the batches use it.</summary>
internal sealed class LoadedProblem
{
    // About 8 MB. On a smaller mesh, prefetching costs more than it saves.
    private const int CachedNodes = 60_000;

    public LoadedProblem(FlowProblem problem, Discretization discretization, int width)
    {
        Definition = problem;
        Separable = [.. problem.Sources.Where(source => source.Shape is not null)];
        Pointwise = [.. problem.Sources.Where(source => source.Rate is not null)];
        Func<Point, double>[] shapes = [.. Separable.Select(source => source.Shape!)];
        ReusableShapes = Array.TrueForAll(shapes, CapturesNothing) ? shapes : null;
        Prefetches = discretization.Nodes.Count > CachedNodes;
        Kernels = KernelSet.For(new(discretization.Degree, width, problem.Gas.Viscosity > 0, Separable.Length, Prefetches));
    }

    public FlowProblem Definition { get; }

    public Gas Gas => Definition.Gas;

    public Source[] Separable { get; }

    public Source[] Pointwise { get; }

    /// <summary>The separable sources' shapes if none captures a variable, so that their table may serve the next solve too.</summary>
    public Func<Point, double>[]? ReusableShapes { get; }

    public bool Prefetches { get; }

    public KernelSet Kernels { get; }

    public bool HasShapesOf(Func<Point, double>[]? earlier) => earlier is not null && ReusableShapes is not null && earlier.SequenceEqual(ReusableShapes);

    /// <exception cref="ArgumentException">The state is not physical.</exception>
    public State Admit(State state, string what, Point point) => Gas.Admits(state)
        ? state
        : throw new ArgumentException($"{what} at {point} is {state}, but needs a positive, finite density and pressure.");

    private static bool CapturesNothing(Delegate function) => function.Target?.GetType() is not { } type
        || (type.BaseType == typeof(object) && type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Length == 0);
}
