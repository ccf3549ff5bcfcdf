using System.CommandLine;

namespace HpMlmc.Tool.Commands;

/// <summary>Writes a small study that runs as it is, to be changed into the user's own.</summary>
internal static class InitCommand
{
    private const string StudyFile = "study.toml";

    public static Command Create()
    {
        var target = new Argument<string>("PATH")
        {
            Description = "The folder to write into, or a name that ends in .toml.",
            DefaultValueFactory = _ => ".",
        };
        var command = new Command("init", "Write a commented study to start from.") { target };
        command.SetAction(flags => Write(flags.GetRequiredValue(target)));
        return command;
    }

    private static void Write(string target)
    {
        bool isFile = target.EndsWith(Path.GetExtension(StudyFile), StringComparison.OrdinalIgnoreCase);
        string study = isFile ? target : Path.Combine(target, StudyFile);
        string folder = Path.GetDirectoryName(study)!;
        var assembly = typeof(InitCommand).Assembly;
        var files = assembly
            .GetManifestResourceNames()
            .Order()
            .ToDictionary(name => name, name => name == StudyFile ? study : Path.Combine(folder, name));
        if (files.Values.FirstOrDefault(Path.Exists) is { } present)
        {
            throw new IOException($"'{present}' exists, so nothing was written. Name another folder.");
        }

        Directory.CreateDirectory(Path.GetFullPath(Path.Combine(folder, ".")));
        foreach ((string name, string path) in files)
        {
            using var file = new FileStream(path, FileMode.CreateNew);
            assembly.GetManifestResourceStream(name)!.CopyTo(file);
            Console.WriteLine($"Wrote '{path}'.");
        }

        Console.WriteLine($"Next: hpmlmc check {study}");
    }
}
