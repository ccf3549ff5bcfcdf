using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>Makes a mesh of a Gmsh file's content.</summary>
internal static class GmshAssembly
{
    private const string OnlyBoundary = "boundary";

    public static Mesh Build(GmshContent content, GmshOptions options)
    {
        if (content.Cells.Count == 0)
        {
            throw new InvalidDataException(
                "The file holds no triangles and no quadrilaterals. Mesh it in 2D, and if it has physical groups, "
                    + "put the surfaces in a Physical Surface."
            );
        }

        var cells = new GmshCells(content);
        var draft = cells.Draft;
        NameFaces(content, cells);
        if (!options.IgnorePeriodic)
        {
            new GmshPeriodicity(content, cells).Glue();
        }

        var seams = new Seams(draft);
        NameTheRest(content, draft, options, seams);
        if (!options.KeepUnfusedSeams && seams.FindBetweenParts(cells.Connectivity) is { } face)
        {
            // A surface that is listed twice also looks like a seam, so that cause is ruled out first.
            draft.RequireNoOverlap(draft.Build());
            throw Remedies.Fault(
                $"A seam cuts the fluid into parts that touch and share no node, at {draft.DescribeFace(face)}.",
                $"{draft.Remedies.Unfused} To keep the parts apart, read with {nameof(options.KeepUnfusedSeams)}."
            );
        }

        return draft.BuildChecked();
    }

    private static void NameFaces(GmshContent content, GmshCells cells)
    {
        // With no physical curve at all, Gmsh saves every curve, and its number is the only name it has.
        bool hasGroups = content.Lines.Any(line => Groups(line).Any());
        var names = content
            .Lines.SelectMany(NamesOf, (line, name) => (Line: line, Name: name))
            .GroupBy(
                named => GmshCells.Unordered(content.NodeTag(named.Line, 0), content.NodeTag(named.Line, 1)),
                named => named.Name
            )
            .ToDictionary(side => side.Key, CurveNames.Sorted);
        for (int face = 0; face < cells.Draft.Names.Length; face++)
        {
            if (cells.SideOf(face) is var (start, end, _))
            {
                cells.Draft.Names[face] = names.GetValueOrDefault(GmshCells.Unordered(start, end));
            }
        }

        var lost = content
            .PhysicalCurveNames.Values.Except(cells.Draft.Names.SelectMany(side => side ?? []))
            .Select(name => (name, hasGroups ? GmshRemedies.Loose : GmshRemedies.Dropped));
        cells.Draft.Unused = new([], [.. lost]);

        IEnumerable<string> NamesOf(GmshContent.Element line) =>
            hasGroups
                ? Groups(line)
                    .Select(group => content.PhysicalCurveNames.GetValueOrDefault(group) ?? Invariant($"{group}"))
                : [Invariant($"curve {line.Entity}")];

        // The sign of a group tells the curve's direction in it.
        IEnumerable<long> Groups(GmshContent.Element line) =>
            (line.Group != 0 ? [line.Group] : content.CurveGroups.GetValueOrDefault(line.Entity, [])).Select(group =>
                Math.Abs((long)group)
            );
    }

    private static void NameTheRest(GmshContent content, MeshDraft draft, GmshOptions options, Seams seams)
    {
        int[] open = draft.OpenFaces();
        bool isNameless = !content.LacksPartitions && open.All(face => draft.Names[face] is null);
        if ((options.UnnamedBoundary ?? (isNameless ? OnlyBoundary : null)) is not { } name)
        {
            return;
        }

        // Unnamed sides that lie on each other were left unfused by mistake, and must not turn into a wall.
        foreach (int face in open.Where(face => options.KeepUnfusedSeams || !seams.Touching(face).Any()))
        {
            draft.Names[face] ??= [name];
        }
    }
}
