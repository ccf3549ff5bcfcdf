using System.Text.RegularExpressions;

namespace HpMlmc.Tool.Solvers;

/// <summary>The values that a study gives its templates and formulas.</summary>
internal static class Settings
{
    public static object ValueOf(Entry entry) =>
        entry.Value switch
        {
            long whole and >= int.MinValue and <= int.MaxValue => (int)whole,
            List<Entry> list => list.Select(ValueOf).ToArray(),
            Section => throw entry.Not("a number, a text or a list"),
            double => entry.Number(),
            var value => value,
        };

    /// <summary>
    /// Looks for settings and inputs that nothing uses. Any key of a level could be a setting, so only this can show
    /// that one is misspelt.
    /// </summary>
    /// <param name="study">The study.</param>
    /// <param name="templates">The text of its templates, arguments and variables.</param>
    /// <param name="formulas">The text of its formulas.</param>
    public static void CheckUse(SolverTables study, IEnumerable<string> templates, IEnumerable<string> formulas)
    {
        var braced = templates.SelectMany(text => Regex.Matches(text, @"(?s)\{\{.*?\}\}")).Select(code => code.Value);
        string code = string.Join('\n', braced.Concat(formulas));
        bool IsNamed(string name) => Regex.IsMatch(code, $@"(?<!\w){Regex.Escape(name)}(?!\w)");
        bool IsUnused(Entry entry) => !IsNamed(entry.Key);

        foreach (var level in study.Levels)
        {
            foreach (var entry in level.Settings.Where(IsUnused))
            {
                if (level.Table.Meaning(entry.Key) is { } meaning)
                {
                    throw entry.Slip($"'{entry.Key}' is no key here, and no template uses it. {meaning}");
                }
            }
        }

        // Two equal levels would seem to prove that the mesh has no error.
        foreach (var (coarse, fine) in study.Levels.Zip(study.Levels.Skip(1)))
        {
            if (coarse.Keys == fine.Keys && !IsNamed("level"))
            {
                throw fine.Table.Slip("This level has the settings and the files of the one before it.");
            }
        }

        var all = study.InputTable.Entries.Concat(study.Levels.SelectMany(level => level.Settings));
        foreach (var entry in all.DistinctBy(entry => entry.Key).Where(IsUnused))
        {
            entry.Warn($"'{entry.Key}' has no effect, since no argument, formula or file of 'templates' uses it.");
        }
    }
}
