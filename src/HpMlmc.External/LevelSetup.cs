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
    private readonly int _index;
    private readonly ProgramLevel _level;
    private readonly string _program;
    private readonly TextTemplate[] _launcher;
    private readonly TextTemplate[] _arguments;
    private readonly (string Name, TextTemplate Value)[] _environment;
    private readonly FolderContent _content;

    public LevelSetup(ExternalProgram program, string path, int index)
    {
        (_index, _program) = (index, path);
        _level = program.Levels[index] ?? throw new ArgumentException($"Level {index} is null.");
        if (_level.Cores < 1 || _level.Work is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new ArgumentException($"The Cores and the Work of level {index} must be positive.");
        }

        _launcher = [.. _level.Launcher.Select(part => new TextTemplate(part, $"The launcher's '{part}'"))];
        _arguments = [.. program.Arguments.Select(part => new TextTemplate(part, $"The argument '{part}'"))];
        _environment =
        [
            .. program
                .Environment.OrderBy(variable => variable.Key, StringComparer.Ordinal)
                .Select(variable => (variable.Key, new TextTemplate(variable.Value, $"The variable {variable.Key}"))),
        ];
        _content = new FolderContent(program.Files.Concat(_level.Files));
    }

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
        string[] launcher = [.. _launcher.Select(part => part.Fill(values))];
        string[] command = [.. launcher, _program, .. _arguments.Select(part => part.Fill(values))];

        // A launcher may exist only on the nodes that run the solves, so it is not looked for earlier.
        string first = launcher is [var name, ..] ? ProgramPath.Find(name) ?? name : _program;
        var start = new ProcessStartInfo(first, command[1..]) { WorkingDirectory = folder };
        start.Environment["PWD"] = folder;
        foreach ((string variable, var value) in _environment)
        {
            start.Environment[variable] = value.Fill(values);
        }

        return start;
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
            hash.OfPath(_program),
            .. _launcher.Concat(_arguments).Select(part => WithFile(part.Text)),
            .. _environment.Select(variable => $"{variable.Name}={variable.Value.Text}"),
            .. _level.Settings.Select(setting => $"{setting.Key}={WithFile(SettingText(setting.Value))}"),
            .. _content.Files.Select(file => $"{file.Name}={hash.OfPath(file.Source)}"),
        ];
    }
}
