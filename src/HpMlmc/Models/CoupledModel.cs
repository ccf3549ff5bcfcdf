using HpMlmc.Statistics;

namespace HpMlmc.Models;

/// <summary>A sampler that makes the fine and the coarse solution from one random stream.</summary>
internal sealed class CoupledModel<TSolution>(
    Func<int, RandomStream, (TSolution Fine, TSolution Coarse)> sampler,
    ModelQuantity<TSolution>[] quantities
) : MlmcModel(null, quantities)
{
    internal override void Evaluate(LevelLayout layout, in SampleSource source, Span<double> fine, Span<double> coarse)
    {
        source.Context.BeginSolve(layout);
        (var fineSolution, var coarseSolution) = sampler(layout.Level, source.Stream);
        ModelQuantity.Evaluate(quantities, layout, fineSolution, fine);
        if (layout.Below is { } below)
        {
            ModelQuantity.Evaluate(quantities, below, coarseSolution, coarse);
        }
    }
}
