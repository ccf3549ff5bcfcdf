namespace HpMlmc.Galerkin;

/// <summary>Glues the curves that a file declares periodic by a translation. Others stay boundaries.</summary>
internal sealed class GmshPeriodicity(GmshContent content, GmshCells cells)
{
    /// <summary>Two shifts are made of four coordinates, each of which may be rounded to six digits.</summary>
    private const double RelativeRounding = 4 * 5e-6,
        AbsoluteRounding = 4 * 5e-7;

    /// <summary>Shifts that differ by a larger share are a rotation or a reflection, wherever the mesh lies.</summary>
    private const double MostRounding = 1e-2;

    /// <summary>Shifts that differ by a smaller share are equal but for the noise of Gmsh's own arithmetic.</summary>
    private const double Noise = 1e-9;

    private readonly List<Point> _shifts = [];

    public void Glue()
    {
        var draft = cells.Draft;
        var open = draft.OpenFaces().ToDictionary(face => cells.SideOf(face)!.Value);
        var sidesByStart = open.Keys.ToLookup(side => side.Start);
        var points = content.PeriodicLinks.Where(link => link.Dimension == 0).SelectMany(DefinedPairs).ToArray();
        foreach (var pairs in content.PeriodicLinks.Where(link => link.Dimension == 1).Select(DefinedPairs))
        {
            if (Translation(pairs) is not var (shift, slack))
            {
                continue;
            }

            // Some writers list a curve's ends only among the periodic points.
            var originals = pairs
                .Concat(points.Where(pair => Shift(pair).Minus(shift).Magnitude <= slack))
                .ToLookup(pair => pair.Copy, pair => pair.Original);
            var matches =
                from copy in originals
                from side in sidesByStart[copy.Key]
                from start in copy
                from end in originals[side.End]
                let original = (side with { Start = start, End = end }).Reversed
                where open.ContainsKey(original)
                select (open[side], open[original]);
            foreach (var (face, other) in matches)
            {
                // Interpolating a curved side magnifies the rounding of its nodes.
                draft.TryWeld(face, other, shift, slack * draft.Basis.Count);
            }
        }
    }

    private (Point Shift, double Slack)? Translation(List<(long Copy, long Original)> pairs)
    {
        if (pairs.Count == 0)
        {
            return null;
        }

        var shift = Shift(pairs[0]);
        double size = pairs.Max(pair => cells.PointOf(pair.Copy).Magnitude) + shift.Magnitude;
        double slack = Math.Min(RelativeRounding * size + AbsoluteRounding, MostRounding * shift.Magnitude);
        if (pairs.Exists(pair => Shift(pair).Minus(shift).Magnitude > slack))
        {
            return null;
        }

        // Curves of one period take one shift, or rounding would tear the vertex at which they meet.
        foreach (var known in _shifts.Where(known => known.Minus(shift).Magnitude <= slack))
        {
            return (known.Minus(shift).Magnitude <= Noise * shift.Magnitude ? shift : known, slack);
        }

        _shifts.AddRange(shift, default(Point).Minus(shift));
        return (shift, slack);
    }

    private List<(long Copy, long Original)> DefinedPairs(GmshContent.PeriodicLink link) =>
        link.Pairs.FindAll(pair => content.Nodes.ContainsKey(pair.Copy) && content.Nodes.ContainsKey(pair.Original));

    private Point Shift((long Copy, long Original) pair) =>
        cells.PointOf(pair.Copy).Minus(cells.PointOf(pair.Original));
}
