using HpMlmc.Statistics;

namespace HpMlmc.Models;

/// <summary>A deterministic solver, which is given the same input on a level and on the one below.</summary>
internal sealed class SolverModel<TSolution>(
    RandomInputs inputs,
    ILevelSolver<TSolution> solver,
    ModelQuantity<TSolution>[] quantities
) : MlmcModel(inputs, quantities)
{
    internal override int? LevelCount => solver.LevelCount;

    internal override int? MaxConcurrency => solver.MaxConcurrency;

    internal override bool IsAsynchronous => solver is IAsyncLevelSolver<TSolution>;

    internal override string WorkUnit => solver.WorkUnit;

    internal override double? BiasDecay => solver.BiasDecay;

    internal override LevelInfo Describe(int level) => solver.Describe(level);

    internal override void Evaluate(LevelLayout layout, in SampleSource source, Span<double> fine, Span<double> coarse)
    {
        // The cheap solve goes first, so that an input on which it fails wastes little.
        if (layout.Below is { } below)
        {
            source.Context.BeginSolve(below);
            ModelQuantity.Evaluate(quantities, below, solver.Solve(below.Level, source.Input, source.Context), coarse);
        }

        source.Context.BeginSolve(layout);
        ModelQuantity.Evaluate(quantities, layout, solver.Solve(layout.Level, source.Input, source.Context), fine);
    }
}
