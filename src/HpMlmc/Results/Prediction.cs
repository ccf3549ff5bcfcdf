using System.Collections.Immutable;
using HpMlmc.Platform;
using HpMlmc.Results;

namespace HpMlmc;

/// <summary>What a <see cref="FittedModel"/> expects a solve to give.</summary>
public sealed class Prediction
{
    internal Prediction(ImmutableArray<double> values, ImmutableArray<double> errors) =>
        (Values, Errors) = (values, errors);

    /// <summary>The quantity's values, in the places of <see cref="QuantityEstimate.Means"/>.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>
    /// The root mean square by which the fit has missed solves that it had not seen, for each value. It is raised for
    /// levels with few solves, and where fits to different solves disagree. The error of the level itself is not in it.
    /// </summary>
    public ImmutableArray<double> Errors { get; }

    /// <summary>The value of a quantity that is one number.</summary>
    /// <exception cref="InvalidOperationException">The quantity has several values.</exception>
    public double Value => Only(Values, nameof(Values));

    /// <summary>Its error.</summary>
    /// <exception cref="InvalidOperationException">The quantity has several values.</exception>
    public double Error => Only(Errors, nameof(Errors));

    /// <summary>The value with its error.</summary>
    public override string ToString() =>
        ConsoleText.Fit(
            Values.Length == 1
                ? $"{Format.Value(Value, Error)} ± {Format.Number(Error)}"
                : Invariant($"{Values.Length} values, with errors up to {Format.Number(Errors.Max())}")
        );

    private static double Only(ImmutableArray<double> values, string property) =>
        values is [var only]
            ? only
            : throw new InvalidOperationException($"The quantity has {values.Length} values: read {property}.");
}
