using HpMlmc.Platform;
using static HpMlmc.External.ProgramFile;

namespace HpMlmc.External.Setup;

/// <summary>The files that a level's solves start with.</summary>
internal sealed class FolderContent
{
    // Two names for one file would let a template be written through a link, into the user's own file.
    private static readonly StringComparison Names = OperatingSystem.IsLinux()
        ? StringComparison.Ordinal
        : StringComparison.OrdinalIgnoreCase;

    private readonly (ProgramFile File, TemplateFile? Template)[] _entries;

    /// <param name="files">The files. Of two with one name the later counts.</param>
    public FolderContent(IEnumerable<ProgramFile> files)
    {
        // A directory comes before what is put into it, so that a template may replace a file of a copied case.
        var names = StringComparer.FromComparison(Names);
        Files = [.. files.Reverse().DistinctBy(file => file.Name, names).OrderBy(file => file.Name, names)];
        foreach (var file in Files)
        {
            if (!Path.Exists(file.Source))
            {
                throw new ArgumentException($"The program's file '{file.Source}' does not exist.");
            }

            string prefix = file.Name + "/";
            if (
                Files.FirstOrDefault(other => other.Name.StartsWith(prefix, Names)) is { } inner
                && (file.How != Placing.Copy || !Directory.Exists(file.Source))
            )
            {
                throw new ArgumentException(
                    $"'{inner.Name}' would be written into '{file.Source}'. Only a copied directory takes files."
                );
            }
        }

        _entries =
        [
            .. Files.Select(file => (file, file.How == Placing.Template ? new TemplateFile(file.Source) : null)),
        ];
    }

    public IReadOnlyList<ProgramFile> Files { get; }

    public IEnumerable<TemplateFile> Templates => _entries.Select(entry => entry.Template).OfType<TemplateFile>();

    /// <summary>The text of each template, by its name.</summary>
    public OrderedDictionary<string, string> Filled(TemplateValues values) =>
        new(
            _entries
                .Where(entry => entry.Template is not null)
                .Select(entry => KeyValuePair.Create(entry.File.Name, entry.Template!.Template.Fill(values)))
        );

    public void Write(string folder, TemplateValues values)
    {
        foreach ((var file, var template) in _entries)
        {
            string target = Path.Combine(folder, file.Name);
            if (file.Name.Contains('/'))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                HeldFiles.Await(() => File.Delete(target));
            }

            if (template is not null)
            {
                template.Write(target, values);
            }
            else if (file.How == Placing.Copy || !FileLink.TrySymbolic(file.Source, target))
            {
                Mirror(file.Source, target, folder, file.How);
            }
        }
    }

    /// <summary>Makes the directories anew, and copies each file or, for a link, gives it a second name.</summary>
    private static void Mirror(string source, string target, string folder, Placing how)
    {
        if (!Directory.Exists(source))
        {
            if (how == Placing.Copy || !FileLink.TryHard(source, target))
            {
                Copy(source, target);
            }

            return;
        }

        if (folder.StartsWith(source + Path.DirectorySeparatorChar, Names))
        {
            throw new IOException(
                $"'{source}' holds the solves' folders, so it would be copied into itself. Set another WorkDirectory."
            );
        }

        Directory.CreateDirectory(target);
        foreach (string entry in Directory.EnumerateFileSystemEntries(source))
        {
            Mirror(entry, Path.Combine(target, Path.GetFileName(entry)), folder, how);
        }
    }

    private static void Copy(string source, string target)
    {
        HeldFiles.Await(() => File.Copy(source, target));

        // Windows does not delete a read-only file.
        if (OperatingSystem.IsWindows())
        {
            new FileInfo(target).IsReadOnly = false;
        }
    }
}
