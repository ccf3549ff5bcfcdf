using System.Text.Json.Serialization;
using HpMlmc.Models;

namespace HpMlmc.Options;

/// <summary>Which of each sample's values a run keeps. The names are part of the stored format.</summary>
internal enum KeptValues
{
    Scalars,
    All,
}

/// <summary>What a run keeps of each sample, beside the moments.</summary>
/// <param name="Values">The quantities whose values are kept.</param>
/// <param name="SobolQuantities">The quantities that have Sobol′ indices.</param>
/// <param name="Groups">The inputs of each pair of indices.</param>
internal sealed record TableShape(
    KeptValues Values,
    IReadOnlyList<string> SobolQuantities,
    IReadOnlyList<InputGroup> Groups
)
{
    /// <summary>
    /// The most numbers that a table may hold. They take 512 MiB, and sorting them about as much again.
    /// </summary>
    public const long MostNumbers = 1L << 26;

    /// <summary>What the values of the scalar quantities take.</summary>
    public static TableShape OfScalars { get; } = new(KeptValues.Scalars, [], []);

    /// <summary>What a kept solve holds.</summary>
    public static TableShape OfSolves { get; } = new(KeptValues.All, [], []);

    /// <summary>The shape that this one has grown from, and that older rows still have.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TableShape? Before { get; init; }

    /// <summary>This shape and all that it has grown from.</summary>
    [JsonIgnore]
    public IEnumerable<TableShape> Lineage => (Before?.Lineage ?? []).Prepend(this);

    /// <summary>Sobol′ indices solve a second input too, and a mixture of the two for each group.</summary>
    [JsonIgnore]
    public int InputsPerSample => Groups.Count > 0 ? Groups.Count + 2 : 1;

    /// <summary>The shape that some options ask for, or null if they need no table.</summary>
    /// <exception cref="ArgumentException">The groups of inputs do not suit the model.</exception>
    public static TableShape? Of(MlmcModel model, MlmcOptions options, Func<Statistic, bool> isSampled)
    {
        if (!options.KeepSamples && !options.Statistics.Any(statistic => statistic.NeedsRows))
        {
            return null;
        }

        Statistic[] sobol = [.. options.Statistics.Where(statistic => statistic.NeedsMixedInputs)];
        InputGroup[][] groupings = [.. sobol.Select(statistic => GroupsOf(model, statistic))];
        sobol = [.. sobol.Where(isSampled)];
        return groupings.DistinctBy(Describe).Count() > 1
            ? throw new ArgumentException(
                "All Sobol' indices of a run share their solves, and so must have the same groups."
            )
            : new TableShape(
                options.KeepSamples && !model.Quantities.All(quantity => quantity.IsScalar)
                    ? KeptValues.All
                    : KeptValues.Scalars,
                [
                    .. model
                        .Quantities.Where(quantity => sobol.Any(one => one.AppliesTo(quantity)))
                        .Select(quantity => quantity.Name),
                ],
                sobol.Length > 0 ? groupings[0] : []
            );
    }

    public static string Describe(TableShape? shape) =>
        shape is null
            ? "nothing"
            : (shape.Values == KeptValues.All ? "all values" : "the scalar values")
                + (
                    shape.Groups.Count == 0
                        ? ""
                        : $" and the Sobol′ terms of {string.Join(", ", shape.SobolQuantities)} by "
                            + $"{Describe(shape.Groups)}"
                );

    /// <summary>Whether this table has all that another has.</summary>
    public bool Covers(TableShape other) =>
        Values >= other.Values
        && !other.SobolQuantities.Except(SobolQuantities).Any()
        && other.Groups.All(group => PlaceOf(group) >= 0);

    /// <summary>The least shape that has all of this one and of another.</summary>
    public TableShape GrownBy(TableShape other) =>
        Covers(other)
            ? this
            : new(
                Values > other.Values ? Values : other.Values,
                [.. SobolQuantities.Union(other.SobolQuantities)],
                [.. Groups, .. other.Groups.Where(group => PlaceOf(group) < 0)]
            )
            {
                Before = this,
            };

    /// <summary>The place of a group among those of this shape, or −1.</summary>
    public int PlaceOf(InputGroup group) =>
        Groups.ToList().FindIndex(own => own.Inputs.ToHashSet().SetEquals(group.Inputs));

    private static string Describe(IEnumerable<InputGroup> groups) => string.Join(", ", groups);

    /// <summary>The stated groups and each remaining input as its own, in the order of the inputs.</summary>
    public static InputGroup[] GroupsOf(MlmcModel model, Statistic statistic)
    {
        string[] inputs = model.Inputs?.ToArray()
            ?? throw new ArgumentException(
                "Sobol' indices need named inputs, and a coupled model draws from a stream. Declare them as "
                    + "RandomInputs."
            );
        string[] grouped = [.. statistic.Groups.SelectMany(group => group.Inputs)];
        InputGroup[] groups =
        [
            .. inputs
                .Select(input =>
                    statistic.Groups.FirstOrDefault(group => group.Inputs.Contains(input)) ?? new(input, [input])
                )
                .Distinct(),
        ];
        string? fault =
            grouped.Except(inputs).ToArray() is [var unknown, ..]
                ? $"there is no input '{unknown}', only {string.Join(", ", inputs)}"
            : Repeated(grouped) is { } shared ? $"the input '{shared}' is listed twice"
            : statistic.Groups.FirstOrDefault(group => group.Inputs.Count == 0) is { } empty
                ? $"'{empty.Name}' has no input"
            : Repeated(groups.Select(group => group.Name)) is { } name ? $"the name '{name}' is taken twice"
            : groups.Length == 0 ? "the model has no input"
            : null;
        return fault is null ? groups : throw new ArgumentException($"The Sobol' indices cannot be grouped: {fault}.");
    }

    private static string? Repeated(IEnumerable<string> names) =>
        names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key;
}
