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
        Prefetches = discretization.Nodes.Count > CachedNodes;
        Kernels = KernelSet.For(new(discretization.Degree, width, problem.Gas.Viscosity > 0, Separable.Length, Prefetches));
    }

    public FlowProblem Definition { get; }

    public Gas Gas => Definition.Gas;

    public Source[] Separable { get; }

    public Source[] Pointwise { get; }

    public bool Prefetches { get; }

    public KernelSet Kernels { get; }

    /// <exception cref="ArgumentException">The state is not physical.</exception>
    public State Admit(State state, string what, Point point) => Gas.Admits(state)
        ? state
        : throw new ArgumentException($"{what} at {point} is {state}, but needs a positive, finite density and pressure.");
}
