using System.Collections;
using System.Diagnostics;
using System.Globalization;
using HpMlmc.External.Setup;
using HpMlmc.External.Templates;
using HpMlmc.Statistics;

namespace HpMlmc.External;

/// <summary>
/// One level, checked and with its templates parsed. It fills a solve's folder and gives its command.
/// </summary>
internal sealed class LevelSetup
{
    /// <summary>The name of a solve that belongs to no sample.</summary>
    public const string UnnamedSample = "alone";

    private readonly int _index;
    private readonly ProgramLevel _level;
    private readonly TextTemplate[] _launcher;
    private readonly TextTemplate[] _arguments;
    private readonly (string Name, TextTemplate Value)[] _environment;
    private readonly FolderContent _content;

    public LevelSetup(ExternalProgram program, int index)
    {
        _index = index;
        _level = program.Levels[index] ?? throw new ArgumentException($"Level {index} is null.");
        if (_level.Cores < 1 || _level.Work is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new ArgumentException($"The Cores and the Work of level {index} must be positive.");
        }

        var command = _level.Command is { Count: > 0 } own ? own : [program.Path, .. program.Arguments];
        ProgramName = command[0];
        ArgumentException.ThrowIfNullOrWhiteSpace(ProgramName, "path");
        Program = ProgramPath.Find(ProgramName)
            ?? throw new ArgumentException(
                $"There is no program '{ProgramName}' on the PATH or from the current directory."
            );
        _launcher = [.. _level.Launcher.Select(part => new TextTemplate(part, $"The launcher's '{part}'"))];
        _arguments = [.. command.Skip(1).Select(part => new TextTemplate(part, $"The argument '{part}'"))];
        _environment =
        [
            .. program
                .Environment.OrderBy(variable => variable.Key, StringComparer.Ordinal)
                .Select(variable => (variable.Key, new TextTemplate(variable.Value, $"The variable {variable.Key}"))),
        ];
        _content = new FolderContent(program.Files.Concat(_level.Files));
    }

    /// <summary>The program, as it was given.</summary>
    public string ProgramName { get; }

    /// <summary>Its full path.</summary>
    public string Program { get; }

    public double? Work => _level.Work;

    /// <param name="hash">Hashes the files.</param>
    /// <param name="inputs">The model's inputs, which tell how many digits the fixed fields lose.</param>
    public LevelInfo Describe(ContentHash hash, RandomInputs? inputs = null) =>
        new()
        {
            Description = _level.Description,
            MeshSize = _level.MeshSize,
            Degree = _level.Degree,
            Rounding = FieldLoss(inputs) is > 0 and var loss ? Math.Max(loss, _level.Rounding ?? 0) : _level.Rounding,
            UnrepeatableRounding = _level.Rounding ?? 0,
            Cores = _level.Cores,
            Launcher = _launcher.FirstOrDefault()?.Text,
            Revision = ContentHash.Of(Ingredients(hash)),
        };

    /// <summary>Writes a solve's files, and gives the command that runs it.</summary>
    public ProcessStartInfo Prepare(string folder, InputSample input, string sample)
    {
        var values = Values(input, sample, folder);
        _content.Write(folder, values);
        string[] command = Command(values);

        // A launcher may exist only on the nodes that run the solves, so it is not looked for earlier.
        string first = _launcher.Length > 0 ? ProgramPath.Find(command[0]) ?? command[0] : Program;
        var start = new ProcessStartInfo(first, command[1..]) { WorkingDirectory = folder };
        start.Environment["PWD"] = folder;
        foreach ((string variable, var value) in _environment)
        {
            start.Environment[variable] = value.Fill(values);
        }

        return start;
    }

    public SolvePreview Preview(InputSample input)
    {
        var values = Values(input, UnnamedSample, folder: ".");
        Array.ForEach(_environment, variable => variable.Value.Fill(values));
        return new(Command(values), _content.Filled(values));
    }

    // Stored revisions hold this text, so it must not follow how templates write a value.
    private static string SettingText(object? value) =>
        value switch
        {
            string text => text,
            bool truth => truth ? "true" : "false",
            IEnumerable list => string.Join(' ', list.Cast<object?>().Select(SettingText)),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private string[] Command(TemplateValues values) =>
        [.. _launcher.Select(part => part.Fill(values)), Program, .. _arguments.Select(part => part.Fill(values))];

    private TemplateValues Values(InputSample input, string sample, string folder) =>
        new(
            _level.Settings,
            input,
            ("level", _index),
            ("cores", _level.Cores ?? 1),
            ("sample", sample),
            ("folder", folder)
        );

    private double FieldLoss(RandomInputs? inputs) =>
        FieldRounding.Of(
            [
                .. _content.Templates.Select(file => file.Template),
                .. _launcher,
                .. _arguments,
                .. _environment.Select(variable => variable.Value),
            ],
            inputs,
            input => Values(input, sample: "", folder: "")
        );

    private IEnumerable<string> Ingredients(ContentHash hash)
    {
        // An interpreter's script may be named by its full path in an argument or a setting.
        string WithFile(string text) => Path.IsPathRooted(text) && File.Exists(text) ? text + hash.OfPath(text) : text;

        return
        [
            hash.OfPath(Program),
            .. _launcher.Concat(_arguments).Select(part => WithFile(part.Text)),
            .. _environment.Select(variable => $"{variable.Name}={variable.Value.Text}"),
            .. _level.Settings.Select(setting => $"{setting.Key}={WithFile(SettingText(setting.Value))}"),
            .. _content.Files.Select(file => $"{file.Name}={hash.OfPath(file.Source)}"),
        ];
    }
}
