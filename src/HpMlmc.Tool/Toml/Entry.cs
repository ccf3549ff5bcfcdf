using System.Text.RegularExpressions;

namespace HpMlmc.Tool.Toml;

/// <summary>A key's value, or one entry of its list. Each way to read it refuses a value of another kind.</summary>
/// <param name="File">Its file.</param>
/// <param name="Key">Its key.</param>
/// <param name="Line">Its line, from 1.</param>
/// <param name="Value">A long, a double, a bool, a string, a list of entries or a <see cref="Section"/>.</param>
internal sealed record Entry(TomlFile File, string Key, int Line, object Value)
{
    public SlipException Slip(string message) => File.Slip(Line, message);

    public void Warn(string message) => File.Warn(Line, message);

    /// <summary>The slip of a value that is not what it must be.</summary>
    public SlipException Not(string expected) =>
        Slip(
            $"'{Key}' must be {expected}, not "
                + Value switch
                {
                    string text => $"the text \"{text}\".",
                    List<Entry> list => list.Count == 0 ? "an empty list." : $"a list of {list.Count}.",
                    Section => "a table.",
                    _ => $"{Value}.".ToLowerInvariant(),
                }
        );

    /// <summary>Hands values to a library, and gives what that refuses this line.</summary>
    public T Blame<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (Exception fault) when (IsRefusal(fault))
        {
            throw Slip($"'{Key}': {Reason(fault)}");
        }
    }

    /// <summary>Whether a library has refused what the file gave it.</summary>
    public static bool IsRefusal(Exception fault) =>
        fault is (ArgumentException and not SlipException) or FormatException or InvalidDataException or IOException;

    /// <summary>A library's message, without the name of its parameter.</summary>
    public static string Reason(Exception fault) => Regex.Replace(fault.Message, @" \(Parameter '\w+'\)", "");

    public double Number() => Number("a number", _ => true);

    public double Number(string expected, Func<double, bool> isValid) =>
        Value is long or double && Convert.ToDouble(Value) is var number && double.IsFinite(number) && isValid(number)
            ? number
            : throw Not(Value is string ? $"{expected} without quotes" : expected);

    public double Positive() => Number("a positive number", number => number > 0);

    /// <summary>A whole number, which may also be written as 1e6.</summary>
    public long Whole(long least, long most = long.MaxValue)
    {
        string expected =
            least == long.MinValue ? "a whole number"
            : most >= int.MaxValue ? $"a whole number of at least {least}"
            : $"a whole number from {least} to {most}";
        long whole =
            Value as long? ?? (long)Number(expected, number => double.IsInteger(number) && Math.Abs(number) < most);
        return whole >= least && whole <= most ? whole : throw Not(expected);
    }

    public int Count(int least = 1, int most = int.MaxValue) => (int)Whole(least, most);

    public bool Truth() => Value as bool? ?? throw Not("true or false");

    public string Text() =>
        Value is string text && !string.IsNullOrWhiteSpace(text)
            ? text
            : throw Not(Value is string ? "a text that is not blank" : "a text in quotes");

    /// <summary>What one of several words stands for.</summary>
    public T Choice<T>(IReadOnlyDictionary<string, T> choices) =>
        choices.TryGetValue(Text(), out var choice)
            ? choice
            : throw Slip($"'{Key}' cannot be \"{Text()}\". {Spelling.Advice(Text(), [.. choices.Keys])}");

    /// <summary>One of several words.</summary>
    public string Choice(IEnumerable<string> words) => Choice(words.ToDictionary(word => word));

    /// <summary>A path, which starts from the file's folder.</summary>
    public string FullPath() => Blame(() => Path.GetFullPath(Text(), File.Folder));

    public string ExistingPath() =>
        Path.Exists(FullPath())
            ? FullPath()
            : throw Slip($"There is no file '{FullPath()}'. A path starts from the study file's folder.");

    public List<Entry> List() => Value as List<Entry> ?? throw Not("a list in square brackets");

    public T[] List<T>(Func<Entry, T> read) => [.. List().Select(read)];

    /// <summary>The entries of a list, whose brackets may be left out if there is only one.</summary>
    public List<Entry> OneOrMany() => Value as List<Entry> ?? [this];

    public T[] OneOrMany<T>(Func<Entry, T> read) => [.. OneOrMany().Select(read)];

    public Section Table() => Value as Section ?? throw Not("a table of keys");

    /// <summary>Reads a table, which must have no key that the reading does not ask for.</summary>
    public T Table<T>(Func<Section, T> read)
    {
        var table = Table();
        var value = read(table);
        table.RefuseOthers();
        return value;
    }

    /// <summary>The value, the same however it was written.</summary>
    public override string ToString() =>
        Value switch
        {
            string text => $"\"{text}\"",
            List<Entry> list => $"[{string.Join(", ", list)}]",
            Section table => $"{{ {Section.Text(table.Entries)} }}",
            _ => $"{Value}",
        };
}
