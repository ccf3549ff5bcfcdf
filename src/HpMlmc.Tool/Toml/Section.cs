namespace HpMlmc.Tool.Toml;

/// <summary>A table of the file. It notes each key that is asked for, so that any other can be refused.</summary>
/// <param name="file">Its file.</param>
/// <param name="name">Its key, which is empty for the file as a whole.</param>
/// <param name="line">Where it starts.</param>
internal sealed class Section(TomlFile file, string name, int? line)
{
    private readonly OrderedDictionary<string, Entry> _entries = [];
    private readonly List<string> _known = [];

    public TomlFile File => file;

    /// <summary>All entries, in the order of the file.</summary>
    public IEnumerable<Entry> Entries => _entries.Values;

    /// <summary>The entries that nothing has asked for yet.</summary>
    public IEnumerable<Entry> Others => Entries.Where(entry => !_known.Contains(entry.Key));

    private string Title => name == "" ? "the study" : $"'{name}'";

    /// <summary>The entry of a key that may be left out.</summary>
    public Entry? this[string key]
    {
        get
        {
            if (!_known.Contains(key))
            {
                _known.Add(key);
            }

            return _entries.GetValueOrDefault(key);
        }
    }

    /// <summary>The entry of a key that must be there, or of the one that is there of several.</summary>
    public Entry Need(params string[] keys) => OneOf(keys) ?? throw Missing(keys);

    /// <summary>The entry of at most one of several keys.</summary>
    public Entry? OneOf(params string[] keys)
    {
        Entry[] given = [.. keys.Select(key => this[key]).OfType<Entry>().OrderBy(entry => entry.Line)];
        return given is [var first, var second, ..]
            ? throw second.Slip($"Give {Title} '{first.Key}' or '{second.Key}', not both.")
            : given.FirstOrDefault();
    }

    /// <summary>Refuses the keys that nothing has asked for.</summary>
    public void RefuseOthers()
    {
        if (Others.FirstOrDefault() is { } stray)
        {
            throw Stray(stray, Meaning(stray.Key) ?? Spelling.Advice(stray.Key, _known));
        }
    }

    /// <summary>What an unknown key was probably meant to be, as a sentence, or null if there is no telling.</summary>
    public string? Meaning(string key) =>
        this != file.Root && file.Root._known.Contains(key)
            ? "It belongs at the top of the file, before the first [table]."
        : Spelling.Nearest(key, _known) is { } meant ? $"Did you mean '{meant}'?"
        : null;

    /// <summary>Some keys with their values, the same however they were written.</summary>
    public static string Text(IEnumerable<Entry> entries) =>
        string.Join(", ", entries.Select(entry => $"{entry.Key} = {entry}").Order());

    public SlipException Slip(string message) => file.Slip(line, message);

    public void Add(Entry entry) => _entries.Add(entry.Key, entry);

    /// <summary>The table of a key, which is made if it is new. Of a list of tables it is the last.</summary>
    public Section Open(string key, int start)
    {
        _entries.TryAdd(key, new(file, key, start, new Section(file, key, start)));
        return _entries[key].OneOrMany()[^1].Table();
    }

    /// <summary>A further table in the list of a key.</summary>
    public Section Append(string key, int start)
    {
        _entries.TryAdd(key, new(file, key, start, new List<Entry>()));
        var table = new Section(file, key, start);
        _entries[key].List().Add(new(file, key, start, table));
        return table;
    }

    private SlipException Stray(Entry entry, string advice) =>
        entry.Slip($"'{entry.Key}' is no key of {Title}. {advice}");

    // A key that is missing is mostly there, and misspelt.
    private SlipException Missing(string[] keys) =>
        Others.FirstOrDefault(entry => Spelling.Nearest(entry.Key, keys) is not null) is { } stray
            ? Stray(stray, Spelling.Advice(stray.Key, keys))
            : Slip($"There must be a key '{string.Join("' or '", keys)}' in {Title}.");
}
