using System.Collections.ObjectModel;

namespace HpMlmc.Statistics;

/// <summary>Where each named input lies among a sample's values. All samples of a set of inputs share one.</summary>
internal sealed class InputLayout
{
    // Up to here, comparing the names in turn beats hashing one.
    private const int FewNames = 8;

    private readonly InputUnit[] _units;
    private readonly Dictionary<string, int> _positions = new(StringComparer.Ordinal);

    public InputLayout(IEnumerable<(string Name, int Length, bool IsVector)> inputs)
    {
        List<InputUnit> units = [];
        foreach ((string name, int length, bool isVector) in inputs)
        {
            ValidateName(name, _positions.ContainsKey);
            _positions.Add(name, units.Count);
            units.Add(new InputUnit(name, Dimension, length, isVector));
            Dimension += length;
        }

        _units = [.. units];
        Names = units.ConvertAll(unit => unit.Name).AsReadOnly();
    }

    public static InputLayout Empty { get; } = new([]);

    public int Dimension { get; }

    public ReadOnlyCollection<string> Names { get; }

    public IReadOnlyList<InputUnit> Units => _units;

    public static void ValidateName(string name, Func<string, bool> isTaken)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (name.Any(char.IsControl))
        {
            throw new ArgumentException(
                "An input's name cannot hold a line break or another control character.",
                nameof(name)
            );
        }

        if (isTaken(name))
        {
            throw new ArgumentException($"There is already an input named '{name}'.", nameof(name));
        }
    }

    public InputUnit Find(string name)
    {
        // Equal literals are one object, so this nearly always finds the name without reading it.
        foreach (var unit in _units.AsSpan(0, Math.Min(_units.Length, FewNames)))
        {
            if (ReferenceEquals(unit.Name, name))
            {
                return unit;
            }
        }

        return Look(name);
    }

    private InputUnit Look(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (_positions.TryGetValue(name, out int position))
        {
            return _units[position];
        }

        string known =
            string.Join(", ", Names.Take(20).Select(other => $"'{other}'")) + (Names.Count > 20 ? " and more" : "");
        throw new KeyNotFoundException(
            $"There is no input named '{name}'. "
                + (Names.Count == 0 ? "There are no inputs." : $"The inputs are {known}.")
        );
    }
}
