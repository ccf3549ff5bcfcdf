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
        bool IsUnused(Entry entry) => !Regex.IsMatch(code, $@"(?<!\w){Regex.Escape(entry.Key)}(?!\w)");

        foreach (var level in study.Levels)
        {
            foreach (var entry in level.Table.Others.Where(IsUnused))
            {
                if (level.Table.Meaning(entry.Key) is { } meaning)
                {
                    throw entry.Slip($"'{entry.Key}' is no key of a level, and no template uses it. {meaning}");
                }
            }
        }

        var all = study.InputTable.Entries.Concat(study.Levels.SelectMany(level => level.Settings));
        foreach (var entry in all.DistinctBy(entry => entry.Key).Where(IsUnused))
        {
            entry.Warn($"'{entry.Key}' has no effect, since no template, argument or formula uses it.");
        }
    }
}
