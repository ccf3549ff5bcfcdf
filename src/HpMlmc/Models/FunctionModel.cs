using HpMlmc.Statistics;

namespace HpMlmc.Models;

/// <summary>A function of level and input that returns one number.</summary>
internal sealed class FunctionModel(RandomInputs inputs, Func<int, InputSample, double> function)
    : MlmcModel(inputs, ModelQuantity.Of(Identity()))
{
    internal override void Evaluate(LevelLayout layout, in SampleSource source, Span<double> fine, Span<double> coarse)
    {
        source.Context.BeginSolve(layout);
        fine[0] = function(layout.Level, source.Input);
        if (layout.Below is { } below)
        {
            source.Context.BeginSolve(below);
            coarse[0] = function(below.Level, source.Input);
        }
    }
}
