using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace HpMlmc.Statistics;

/// <summary>
/// One value for each of a model's inputs. It is immutable, and safe to keep and to share between threads.
/// </summary>
public readonly struct InputSample
{
    private const int InlineCapacity = 8;

    private readonly InputLayout? _layout;
    private readonly double[]? _many;
    private readonly InlineValues _few = default;

    /// <summary>
    /// Makes a sample of scalar inputs with given values, as in <c>new InputSample(("a", 0.5), ("z", -1.25))</c>.
    /// For vector inputs use <see cref="RandomInputs.FromValues"/>.
    /// </summary>
    public InputSample(params ReadOnlySpan<(string Name, double Value)> values)
    {
        var pairs = values.ToArray();
        _layout = new InputLayout(pairs.Select(pair => (pair.Name, 1, false)));
        _many = Array.ConvertAll(pairs, pair => pair.Value);
    }

    private InputSample(InputLayout layout)
    {
        _layout = layout;
        _many = layout.Dimension > InlineCapacity ? new double[layout.Dimension] : null;
    }

    /// <summary>The names of the inputs, in order.</summary>
    public IReadOnlyList<string> Names => Layout.Names;

    /// <summary>All values in the order of the inputs, with each vector's entries in its place.</summary>
    [UnscopedRef]
    public ReadOnlySpan<double> Values => _many ?? ((ReadOnlySpan<double>)_few)[..Layout.Dimension];

    private InputLayout Layout => _layout ?? InputLayout.Empty;

    /// <summary>The value of a scalar input. That of a discrete input is a whole number.</summary>
    /// <exception cref="KeyNotFoundException">No input has this name.</exception>
    /// <exception cref="InvalidOperationException">The input is a vector.</exception>
    public double this[string name]
    {
        get
        {
            var unit = Layout.Find(name);
            if (unit.Length != 1)
            {
                ThrowIsVector(unit);
            }

            return _many is null ? _few[unit.Offset] : _many[unit.Offset];
        }
    }

    /// <summary>The values of a vector input. A scalar input counts as a vector of one.</summary>
    /// <exception cref="KeyNotFoundException">No input has this name.</exception>
    [UnscopedRef]
    public ReadOnlySpan<double> Vector(string name)
    {
        var unit = Layout.Find(name);
        return Values.Slice(unit.Offset, unit.Length);
    }

    /// <summary>The inputs at round-trip precision, in any culture the same: <c>a = 0.5, z = [-1.25, 2]</c>.</summary>
    public override string ToString()
    {
        List<string> parts = [];
        foreach (var unit in Layout.Units)
        {
            string values = NumberText.Join(Values.Slice(unit.Offset, unit.Length));
            parts.Add(unit.IsVector ? $"{unit.Name} = [{values}]" : $"{unit.Name} = {values}");
        }

        return string.Join(", ", parts);
    }

    /// <summary>Its values in the order of some inputs, which it must all have, and no others.</summary>
    /// <exception cref="ArgumentException">It has other inputs, or a value that is not finite.</exception>
    internal double[] ValuesAs(IReadOnlyList<InputUnit> units)
    {
        var sample = this;
        bool Has(InputUnit unit) => sample.Names.Contains(unit.Name) && sample.Vector(unit.Name).Length == unit.Length;
        string? fault =
            units.FirstOrDefault(unit => !Has(unit)) is { } missing
                ? $"lack {(missing.Length > 1 ? $"{missing.Length} values" : "a value")} of '{missing.Name}'"
            : Names.Except(units.Select(unit => unit.Name)).FirstOrDefault() is { } other
                ? $"have '{other}', which the model has not"
            : !Values.ToArray().All(double.IsFinite) ? "are not all finite"
            : null;
        return fault is null
            ? [.. units.SelectMany(unit => sample.Vector(unit.Name).ToArray())]
            : throw new ArgumentException($"The inputs ({this}) {fault}.");
    }

    /// <summary>
    /// Starts a sample in place and returns its storage, which the caller fills before anyone else sees it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Span<double> Create(InputLayout layout, [UnscopedRef] out InputSample sample)
    {
        sample = new InputSample(layout);
        return sample._many ?? ((Span<double>)Unsafe.AsRef(in sample._few))[..layout.Dimension];
    }

    [DoesNotReturn]
    private static void ThrowIsVector(InputUnit unit) =>
        throw new InvalidOperationException(
            $"The input '{unit.Name}' is a vector of {unit.Length} values. Read it with Vector(\"{unit.Name}\")."
        );

    [InlineArray(InlineCapacity)]
    private struct InlineValues
    {
        private double _first;
    }
}
