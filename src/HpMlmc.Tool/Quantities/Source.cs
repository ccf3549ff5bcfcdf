using HpMlmc.External;

namespace HpMlmc.Tool.Quantities;

/// <summary>Where a quantity's values come from: a solve's output, or a formula.</summary>
/// <param name="Place">The key that says so.</param>
/// <param name="Space">The shape of the values.</param>
/// <param name="Keys">The keys that describe it, as text.</param>
/// <param name="Read">Reads the output, or is null for a formula.</param>
/// <param name="Formula">The formula.</param>
internal sealed record Source<TOutput>(
    Entry Place,
    QuantitySpace Space,
    string Keys,
    Func<TOutput, double[]>? Read,
    Formula? Formula = null
)
{
    public static Source<TOutput> OfFormula(Entry entry, QuantitySpace space)
    {
        var formula = entry.Blame(() => new Formula(entry.Text()));
        return new(entry, space, formula.ToString().Replace(" ", ""), Read: null, formula);
    }
}
