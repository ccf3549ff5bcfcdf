using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace HpMlmc.Tool.Toml;

/// <summary>A TOML file as a tree of entries that know their lines.</summary>
internal sealed class TomlFile
{
    private readonly string _path;
    private readonly List<string> _warnings = [];

    /// <exception cref="SlipException">It cannot be read, or is not TOML.</exception>
    public TomlFile(string path)
    {
        (_path, Root) = (path, new Section(this, name: "", line: null));
        var document = Parse(TomlText.Read(this, path));
        Folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        Fill(Root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            string[] names = Names(table.Name!);
            int line = LineOf(table.OpenBracket!);
            var parent = Descend(Root, names[..^1], line);
            Fill(
                table is TableArraySyntax ? parent.Append(names[^1], line) : parent.Open(names[^1], line),
                table.Items
            );
        }
    }

    /// <summary>The folder that its paths start from.</summary>
    public string Folder { get; }

    public Section Root { get; }

    /// <summary>What is allowed, but is probably not meant.</summary>
    public IEnumerable<string> Warnings => _warnings.Distinct();

    public SlipException Slip(int? line, string message) => new(At(line, message));

    public void Warn(int line, string message) => _warnings.Add(At(line, message));

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    private static string[] Names(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(part => part.Key)
                .Prepend(key.Key)
                .Select(part => part is BareKeySyntax bare ? bare.Key!.Text! : ((StringValueSyntax)part!).Value!),
        ];

    private static Section Descend(Section section, string[] names, int line) =>
        names.Aggregate(section, (parent, name) => parent.Open(name, line));

    private string At(int? line, string message) => $"{_path}{(line is null ? "" : $", line {line}")}: {message}";

    private DocumentSyntax Parse(string text)
    {
        try
        {
            var document = SyntaxParser.Parse(text, _path, validate: true);
            return document.Diagnostics.MinBy(fault => fault.Span.Start.Offset) is { } first
                ? throw Slip(first.Span.Start.Line + 1, SyntaxAdvice.For(first, text))
                : document;
        }
        catch (TomlException fault)
        {
            throw Slip(fault.Line, "Lists or tables are nested too deeply.");
        }
    }

    private Section Fill(Section section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            string[] names = Names(pair.Key!);
            int line = LineOf(pair.Value!);
            Descend(section, names[..^1], line).Add(ToEntry(names[^1], pair.Value!));
        }

        return section;
    }

    private Entry ToEntry(string key, ValueSyntax value) =>
        new(
            this,
            key,
            LineOf(value),
            value switch
            {
                IntegerValueSyntax whole => whole.Value,
                FloatValueSyntax number => number.Value,
                BooleanValueSyntax truth => truth.Value,
                StringValueSyntax text => text.Value!,
                ArraySyntax list => list.Items.Select(item => ToEntry(key, item.Value!)).ToList(),
                InlineTableSyntax table => Fill(
                    new(this, key, LineOf(table)),
                    table.Items.Select(item => item.KeyValue!)
                ),
                _ => ((DateTimeValueSyntax)value).Token!.Text!,
            }
        );
}
