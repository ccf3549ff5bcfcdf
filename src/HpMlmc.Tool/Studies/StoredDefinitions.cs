using System.Text.Json;
using HpMlmc.Samples;
using HpMlmc.Tool.Quantities;

namespace HpMlmc.Tool.Studies;

/// <summary>
/// Keeps the quantities' definitions beside a run. The estimator notices a change only by solving a sample again, and
/// two formulas such as x > 1 and x > 2 agree on most samples.
/// </summary>
internal static class StoredDefinitions
{
    private const string FileName = "definitions.json";

    /// <summary>Refuses solves that were stored under other definitions, or warns if the user accepts them.</summary>
    public static void Check(Definition[] definitions, MlmcOptions options)
    {
        // A run that goes on has its own copy of the earlier solves.
        string run = options.RunDirectory!;
        var directories =
            !options.Overwrite && File.Exists(Path.Combine(run, FileName)) ? [run] : options.EarlierSolves;
        foreach (string directory in directories)
        {
            var stored = Read(directory);
            if (
                Array.Find(definitions, one => stored.GetValueOrDefault(one.Subject, one.Text) != one.Text) is
                { } changed
            )
            {
                string fault =
                    $"{changed.Subject} (line {changed.Place.Line}) has changed since the solves in '{directory}' were "
                    + $"stored. It was: {stored[changed.Subject]}.";
                if (!options.AcceptChangedModel)
                {
                    throw new IOException(
                        $"{fault} Start anew with another --out or with --overwrite, or pass --accept-changed-model if "
                            + "its values are the same."
                    );
                }

                Console.Error.WriteLine($"warning: {fault} The estimate mixes both.");
            }
        }
    }

    public static void Write(Definition[] definitions, string directory)
    {
        string json = JsonSerializer.Serialize(definitions.ToDictionary(one => one.Subject, one => one.Text));
        OpenFile.Replace(Path.Combine(directory, FileName), temporary => File.WriteAllText(temporary, json));
    }

    private static Dictionary<string, string> Read(string directory)
    {
        string path = Path.Combine(directory, FileName);
        try
        {
            return File.Exists(path)
                ? JsonSerializer.Deserialize<Dictionary<string, string>>(File.ReadAllText(path)) ?? []
                : [];
        }
        catch (JsonException fault)
        {
            throw new IOException($"'{path}' is damaged. Delete it if no quantity's keys have changed.", fault);
        }
    }
}
