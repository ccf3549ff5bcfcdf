using System.Collections.ObjectModel;

namespace HpMlmc.Statistics;

/// <summary>Where each named input lies among a sample's values. All samples of a set of inputs share one.</summary>
internal sealed class InputLayout
{
    // Up to here, comparing the names in turn beats hashing one.
    private const int FewNames = 8;

    private readonly Slot[] _slots;
    private readonly Dictionary<string, int> _positions = new(StringComparer.Ordinal);

    public InputLayout(IEnumerable<(string Name, int Length, bool IsVector)> inputs)
    {
        List<Slot> slots = [];
        foreach ((string name, int length, bool isVector) in inputs)
        {
            ValidateName(name, _positions.ContainsKey);
            _positions.Add(name, slots.Count);
            slots.Add(new Slot(name, Dimension, length, isVector));
            Dimension += length;
        }

        _slots = [.. slots];
        Names = slots.ConvertAll(slot => slot.Name).AsReadOnly();
    }

    public static InputLayout Empty { get; } = new([]);

    public int Dimension { get; }

    public ReadOnlyCollection<string> Names { get; }

    public ReadOnlySpan<Slot> Slots => _slots;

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

    public Slot Find(string name)
    {
        // Equal literals are one object, so this nearly always finds the name without reading it.
        foreach (var slot in _slots.AsSpan(0, Math.Min(_slots.Length, FewNames)))
        {
            if (ReferenceEquals(slot.Name, name))
            {
                return slot;
            }
        }

        return Look(name);
    }

    private Slot Look(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (_positions.TryGetValue(name, out int position))
        {
            return _slots[position];
        }

        string known =
            string.Join(", ", Names.Take(20).Select(other => $"'{other}'")) + (Names.Count > 20 ? " and more" : "");
        throw new KeyNotFoundException(
            $"There is no input named '{name}'. "
                + (Names.Count == 0 ? "There are no inputs." : $"The inputs are {known}.")
        );
    }

    internal sealed record Slot(string Name, int Offset, int Length, bool IsVector);
}
