using HpMlmc.Statistics;

namespace HpMlmc.Models;

/// <summary>Solves for one input on a level and on the one below, and takes the quantities of each solution.</summary>
internal class SolutionModel<TSolution>(
    RandomInputs inputs,
    Func<int, InputSample, SolveContext, TSolution> solve,
    ModelQuantity<TSolution>[] quantities,
    bool isAsynchronous
) : MlmcModel(inputs, quantities)
{
    internal sealed override bool IsAsynchronous => isAsynchronous;

    internal sealed override void Evaluate(
        LevelLayout layout,
        in SampleSource source,
        Span<double> fine,
        Span<double> coarse
    )
    {
        // The cheap solve goes first, so that an input on which it fails wastes little.
        if (layout.Below is { } below)
        {
            source.Context.BeginSolve(below);
            ModelQuantity.Evaluate(quantities, below, solve(below.Level, source.Input, source.Context), coarse);
        }

        source.Context.BeginSolve(layout);
        ModelQuantity.Evaluate(quantities, layout, solve(layout.Level, source.Input, source.Context), fine);
    }
}
