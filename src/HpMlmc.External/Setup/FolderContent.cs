using static HpMlmc.External.ProgramFile;

namespace HpMlmc.External.Setup;

/// <summary>The files that a level's solves start with.</summary>
internal sealed class FolderContent
{
    private readonly (ProgramFile File, TemplateFile? Template)[] _entries;

    /// <param name="files">The files. Of two with one name the later counts.</param>
    public FolderContent(IEnumerable<ProgramFile> files)
    {
        // A directory comes before what is put into it, so that a template may replace a file of a copied case.
        Files = [.. files.Reverse().DistinctBy(file => file.Name).OrderBy(file => file.Name, StringComparer.Ordinal)];
        foreach (var file in Files)
        {
            if (!Path.Exists(file.Source))
            {
                throw new ArgumentException($"The program's file '{file.Source}' does not exist.");
            }

            string prefix = file.Name + "/";
            if (
                Files.FirstOrDefault(other => other.Name.StartsWith(prefix, StringComparison.Ordinal)) is { } inner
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

    public void Write(string folder, TemplateValues values)
    {
        foreach ((var file, var template) in _entries)
        {
            string target = Path.Combine(folder, file.Name);
            if (file.Name.Contains('/'))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                File.Delete(target);
            }

            if (template is not null)
            {
                template.Write(target, values);
            }
            else if (file.How == Placing.Copy)
            {
                Copy(file.Source, target, folder);
            }
            else
            {
                _ = Directory.Exists(file.Source)
                    ? Directory.CreateSymbolicLink(target, file.Source)
                    : File.CreateSymbolicLink(target, file.Source);
            }
        }
    }

    private static void Copy(string source, string target, string folder)
    {
        if (!Directory.Exists(source))
        {
            File.Copy(source, target);
            return;
        }

        if (folder.StartsWith(source + Path.DirectorySeparatorChar, StringComparison.Ordinal))
        {
            throw new IOException($"'{source}' holds the solves' folders, so it would be copied into itself.");
        }

        Directory.CreateDirectory(target);
        foreach (string entry in Directory.EnumerateFileSystemEntries(source))
        {
            Copy(entry, Path.Combine(target, Path.GetFileName(entry)), folder);
        }
    }
}
