using HpMlmc.External;

namespace HpMlmc.Tool.Quantities;

/// <summary>Where a quantity's values come from: a solve's output, or a formula.</summary>
/// <param name="Place">The key that says so.</param>
/// <param name="Read">Reads the output, or is null for a formula.</param>
/// <param name="Formula">The formula.</param>
/// <param name="Length">How many values there are, if that is known before a solve.</param>
internal sealed record Source<TOutput>(
    Entry Place,
    Func<TOutput, double[]>? Read,
    Formula? Formula = null,
    int? Length = null
)
{
    public static Source<TOutput> OfFormula(Entry entry) =>
        new(entry, null, entry.Blame(() => new Formula(entry.Text())));
}
