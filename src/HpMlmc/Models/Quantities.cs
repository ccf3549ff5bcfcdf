using System.Collections;

namespace HpMlmc;

/// <summary>Several quantities to estimate from the same solves, each with its own tolerance.</summary>
/// <typeparam name="TSolution">What the solver returns.</typeparam>
/// <example>
/// <code>
/// var quantities = new Quantities&lt;(double Lift, double Drag)>
/// {
///     { "lift", wing => wing.Lift, 1e-3 },
///     { "drag", wing => wing.Drag, Tolerance.Relative(0.01) },
/// };
/// </code>
/// </example>
public sealed class Quantities<TSolution> : IEnumerable<IQuantityOfInterest<TSolution>>
{
    private readonly List<(IQuantityOfInterest<TSolution> Quantity, Tolerance? Tolerance)> _entries = [];

    internal IReadOnlyList<(IQuantityOfInterest<TSolution> Quantity, Tolerance? Tolerance)> Entries => _entries;

    /// <summary>Adds a quantity.</summary>
    /// <param name="quantity">The quantity. Its name must be new.</param>
    /// <param name="tolerance">Its tolerance, or null for <see cref="MlmcOptions.Tolerance"/>.</param>
    public void Add(IQuantityOfInterest<TSolution> quantity, Tolerance? tolerance = null)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        if (string.IsNullOrWhiteSpace(quantity.Name))
        {
            throw new ArgumentException("A quantity needs a name.", nameof(quantity));
        }

        if (_entries.Exists(entry => entry.Quantity.Name == quantity.Name))
        {
            throw new ArgumentException($"Two quantities are named '{quantity.Name}'.", nameof(quantity));
        }

        _entries.Add((quantity, tolerance));
    }

    /// <summary>Adds a scalar quantity.</summary>
    /// <param name="name">The name in the result, which must be new.</param>
    /// <param name="value">Computes the number.</param>
    /// <param name="tolerance">Its tolerance, or null for <see cref="MlmcOptions.Tolerance"/>.</param>
    public void Add(string name, Func<TSolution, double> value, Tolerance? tolerance = null) =>
        Add(Quantity.Scalar(name, value), tolerance);

    /// <inheritdoc/>
    public IEnumerator<IQuantityOfInterest<TSolution>> GetEnumerator() =>
        _entries.Select(entry => entry.Quantity).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
