using HpMlmc.Tool.Quantities;

namespace HpMlmc.Tool.Solvers;

/// <summary>Reads how a level gets the quantities where that differs from the other levels.</summary>
internal static class LevelRecipe
{
    public static Recipe<TOutput> Read<TOutput>(
        Level level,
        StudyQuantity<TOutput>[] quantities,
        Func<Section, Source<TOutput>> readSource,
        IEnumerable<Entry> settings,
        IEnumerable<string> inputs
    )
    {
        var own = OwnSources(level, quantities, readSource);
        string[] names = [.. quantities.Select(quantity => quantity.Name)];
        if (own.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw own[unknown].Place.Slip($"'{unknown}' is no quantity. {Spelling.Advice(unknown, names)}");
        }

        // With no solve there is nothing to read, so a quantity that only serves others is left out.
        var steps = quantities
            .Select(quantity => (Quantity: quantity, Source: own.GetValueOrDefault(quantity.Name, quantity.Source)))
            .ToLookup(step => level.IsFormula && step.Source.Formula is null);
        return steps[true].FirstOrDefault(step => step.Quantity.Space is not null).Quantity is { } lacking
            ? throw level.OwnSources!.Slip($"This level needs a formula for '{lacking.Name}' too.")
            : new(steps[false], settings.ToDictionary(entry => entry.Key, Settings.ValueOf), inputs);
    }

    private static Dictionary<string, Source<TOutput>> OwnSources<TOutput>(
        Level level,
        StudyQuantity<TOutput>[] quantities,
        Func<Section, Source<TOutput>> readSource
    )
    {
        // The shape that counts is the quantity's own.
        static Source<TOutput> OfFormula(Entry entry) => Source<TOutput>.OfFormula(entry, QuantitySpace.Scalar);

        if (level is not { IsFormula: true, OwnSources: { Value: not Section } formula })
        {
            return (level.OwnSources?.Table().Entries ?? []).ToDictionary(
                entry => entry.Key,
                entry => level.IsFormula ? OfFormula(entry) : entry.Table(readSource)
            );
        }

        return quantities.Where(quantity => quantity.Source.Formula is null).ToArray() is [var only]
            ? new() { [only.Name] = OfFormula(formula) }
            : throw formula.Slip($"Say what each formula gives, as in formula.{quantities[0].Name} = \"...\".");
    }
}
