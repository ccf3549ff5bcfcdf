using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>Knows by their words the lines that solvers print around and amid a table.</summary>
internal static partial class Remarks
{
    /// <summary>Whether the line is a warning or the like, which never announces a table.</summary>
    public static bool IsAside(TextLine line) => Aside().IsMatch(line.Words);

    /// <summary>Whether the line tells what the solver does. It may announce a table, like "Writing forces".</summary>
    public static bool IsProgress(TextLine line) => Progress().IsMatch(line.Words) || IsNamedValue(line);

    /// <summary>Whether the line is like "cells 100" or "L2 1e-3", with a name that no row's label would be.</summary>
    public static bool IsNamedValue(TextLine line) =>
        line.Fields is { Separator: ' ', Cells: [var name, ..] cells }
        && cells.Skip(1).FirstOrDefault(cell => cell is not ("=" or ":")) is { } value
        && NumberText.IsValue(value)
        && UsualName().IsMatch(name);

    [GeneratedRegex(@"^\W*(?:warn(?:ing)?|wrote|saved|checkpoint|restart(?:ed|ing)?)\b", NumberText.AnyCase)]
    private static partial Regex Aside();

    [GeneratedRegex(
        @"^\W*(?:note|info|debug|progress)\b|\d ?%|\w\.\.\.$|\b(?:written|done|\d+ iterations|"
            + @"(?:writ|sav|dump|solv|converg|refin|coarsen|remesh|adapt|reduc|increas|decreas|halv|doubl|"
            + @"accept|reject|retry|repeat|updat|assembl|finish|complet)(?:ed|ing))\b",
        NumberText.AnyCase
    )]
    private static partial Regex Progress();

    [GeneratedRegex(
        @"^(?:cells|nodes|elements|dofs|level|steps|iterations|d[txyz]|cfl|tol(?:erance)?|residual|norm\w*"
            + @"|(?:l[12]|linf|h1)(?:[-_]?(?:norm|err(?:or)?))?)[:=]?$",
        NumberText.AnyCase
    )]
    private static partial Regex UsualName();
}
