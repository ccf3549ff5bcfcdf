using HpMlmc.Galerkin.Kernels;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>A problem as the batches use it.</summary>
internal sealed class LoadedProblem
{
    public LoadedProblem(FlowProblem problem, int degree, int width)
    {
        Definition = problem;
        Separable = [.. problem.Sources.Where(source => source.Shape is not null)];
        Pointwise = [.. problem.Sources.Where(source => source.Rate is not null)];
        Kernels = KernelSet.For(new(degree, width, problem.Gas.Viscosity > 0, Separable.Length));
    }

    public FlowProblem Definition { get; }

    public Gas Gas => Definition.Gas;

    public Source[] Separable { get; }

    public Source[] Pointwise { get; }

    public KernelSet Kernels { get; }

    /// <exception cref="ArgumentException">The state is not physical.</exception>
    public State Admit(State state, string what, Point point) => Gas.Admits(state)
        ? state
        : throw new ArgumentException($"{what} at {point} is {state}, but needs a positive, finite density and pressure.");
}
