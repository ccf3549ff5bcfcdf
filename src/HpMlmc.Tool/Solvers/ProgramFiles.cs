using HpMlmc.External;

namespace HpMlmc.Tool.Solvers;

/// <summary>The keys templates, links and copies, of the program or of one level.</summary>
internal sealed class ProgramFiles
{
    private readonly List<ProgramFile> _files = [];
    private readonly List<string> _names = [];
    private readonly List<Entry> _templates = [];

    public ProgramFiles(Section table)
    {
        _templates.AddRange(Add(table["templates"], ProgramFile.Template));
        Add(table["links"], ProgramFile.Link);
        Add(table["copies"], ProgramFile.Copy);
    }

    public IReadOnlyList<ProgramFile> Files => _files;

    /// <summary>The paths of the templates.</summary>
    public IReadOnlyList<Entry> Templates => _templates;

    /// <summary>Whether a path in a solve's folder is one of the files, or lies in one.</summary>
    public bool Provide(string path) => _names.Exists(name => TopOf(name) == TopOf(path));

    private static string? TopOf(string path) => path.Split('/', '\\').FirstOrDefault(part => part is not ("" or "."));

    private List<Entry> Add(Entry? list, Func<string, string?, ProgramFile> make)
    {
        List<Entry> sources = [];
        foreach (var entry in list?.OneOrMany() ?? [])
        {
            var (source, name) =
                entry.Value is Section ? entry.Table(file => (file.Need("from"), file["to"]?.Text())) : (entry, null);
            string path = Path.TrimEndingDirectorySeparator(source.ExistingPath());
            name ??= Path.GetFileName(path);
            _files.Add(entry.Blame(() => make(path, name)));
            _names.Add(_names.Contains(name) ? throw entry.Slip($"'{name}' is listed twice.") : name);
            sources.Add(source);
        }

        return sources;
    }
}
