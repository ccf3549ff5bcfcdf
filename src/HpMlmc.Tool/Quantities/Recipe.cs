using System.Text.Json;
using HpMlmc.Statistics;

namespace HpMlmc.Tool.Quantities;

/// <summary>How one level gets its quantities from a solve. Each may use those before it.</summary>
internal sealed class Recipe<TOutput>
{
    private readonly (StudyQuantity<TOutput> Quantity, Source<TOutput> Source)[] _steps;
    private readonly IReadOnlyDictionary<string, object> _settings;

    /// <param name="steps">The quantities in their order, each with its source on this level.</param>
    /// <param name="settings">The level's settings.</param>
    /// <param name="inputs">The names of the inputs.</param>
    public Recipe(
        IEnumerable<(StudyQuantity<TOutput> Quantity, Source<TOutput> Source)> steps,
        IReadOnlyDictionary<string, object> settings,
        IEnumerable<string> inputs
    )
    {
        (_steps, _settings) = ([.. steps], settings);
        List<string> names = [.. inputs, .. settings.Keys];
        foreach (var (quantity, source) in _steps)
        {
            if (source.Formula?.Names.Except(names).FirstOrDefault() is { } unknown)
            {
                throw source.Place.Slip(
                    $"'{unknown}' is no input, setting or earlier quantity. {Spelling.Advice(unknown, names)}"
                );
            }

            names.Add(
                names.Contains(quantity.Name)
                    ? throw quantity.Place.Slip($"'{quantity.Name}' also names an input or a setting. Rename one.")
                    : quantity.Name
            );
        }
    }

    /// <summary>The text of its formulas.</summary>
    public IEnumerable<string> Formulas => _steps.Select(step => step.Source.Formula?.ToString()).OfType<string>();

    /// <summary>What decides each quantity's values, given the output and the inputs.</summary>
    public IEnumerable<Definition> Definitions(int level) =>
        _steps.Select(step => new Definition(
            $"'{step.Quantity.Name}' on level {level}",
            string.Join("; ", [step.Source.Keys, .. SettingsOf(step.Source)]),
            step.Source.Place
        ));

    /// <param name="output">What the solve gave. Formulas need none.</param>
    /// <param name="input">Its inputs.</param>
    /// <exception cref="FormatException">A value cannot be read or computed.</exception>
    public Readings Apply(TOutput? output, InputSample input)
    {
        var (readings, named) = (new Readings(), new Dictionary<string, object>(_settings));
        foreach (var (quantity, source) in _steps)
        {
            double[] values;
            try
            {
                values = source.Formula?.Evaluate(input, named) ?? source.Read!(output!);
                CheckLength(values, quantity.Space);
            }
            catch (Exception fault) when (fault is FormatException or InvalidDataException or IOException)
            {
                throw new FormatException($"'{quantity.Name}' (line {source.Place.Line}): {fault.Message}", fault);
            }

            readings[quantity.Name] = values;
            named[quantity.Name] = values is [var only] ? only : values;
        }

        return readings;
    }

    private static void CheckLength(double[] values, QuantitySpace? space)
    {
        if (space is not null && values.Length != space.Length)
        {
            throw new FormatException(
                $"There are {values.Length} values where {space.Length} should be. Pick one with 'take', or state "
                    + "how many there are with 'length'"
            );
        }
    }

    private IEnumerable<string> SettingsOf(Source<TOutput> source) =>
        (source.Formula?.Names ?? [])
            .Where(_settings.ContainsKey)
            .Select(name => $"{name} = {JsonSerializer.Serialize(_settings[name])}");
}
