namespace HpMlmc.Galerkin;

public sealed partial class Mesh
{
    /// <summary>
    /// The mesh with two boundaries made a periodic pair. One must be a shifted copy of the other, side by side.
    /// </summary>
    /// <exception cref="ArgumentException">A name is unknown, or the boundaries do not match.</exception>
    public Mesh WithPeriodic(string boundary, string opposite)
    {
        var draft = MeshDraft.Of([this], GeometryOrder);
        var (faces, others) = (FacesOf(boundary), FacesOf(opposite));
        if (boundary == opposite)
        {
            throw new ArgumentException(
                $"The boundary '{boundary}' cannot be its own periodic partner.",
                nameof(opposite)
            );
        }

        var shift = LowerLeft(faces).Minus(LowerLeft(others));
        draft.Weld(faces, others, shift);
        foreach (int face in faces.Concat(others).Where(face => draft.Partner(face) < 0))
        {
            throw new ArgumentException(
                $"The boundaries '{boundary}' and '{opposite}' are no periodic pair: under the shift {shift}, "
                    + $"{draft.DescribeFace(face)} in {CurveNames.Quoted(draft.Names[face]!)} has no partner."
            );
        }

        return draft.Build();

        int[] FacesOf(string name)
        {
            PatchesOf(name);
            return [.. draft.OpenFaces().Where(face => draft.Names[face]!.Contains(name))];
        }

        Point LowerLeft(int[] set) =>
            BoundingBox
                .Around([.. set.SelectMany(face => new[] { draft.Side(face).Start, draft.Side(face).End })])
                .Lower;
    }

    /// <summary>The mesh moved through a function, with curved elements. Numbering and boundary names stay.</summary>
    /// <param name="map">
    /// A smooth one-to-one function. Periodic pairs must stay shifted copies of each other, or come to touch.
    /// </param>
    /// <param name="order">
    /// The polynomial degree, 1 to 10, at which each element follows the function. 1 moves the corners alone.
    /// </param>
    /// <exception cref="ArgumentException">The function inverts an element, or breaks a periodic pair.</exception>
    public Mesh Transform(Func<Point, Point> map, int order)
    {
        ArgumentNullException.ThrowIfNull(map);
        ArgumentOutOfRangeException.ThrowIfLessThan(order, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, MaxGeometryOrder);
        var draft = MeshDraft.Of([this], order);
        foreach (ref var node in draft.Nodes.AsSpan())
        {
            node = map(node);
        }

        var clockwise = Enumerable.Range(0, ElementCount).ToLookup(element => Orientation.IsClockwise(draft, element));
        if (clockwise.Count > 1)
        {
            throw new ArgumentException(
                $"The {draft.Describe(clockwise.MinBy(group => group.Count())!.First())} is inverted by the map."
            );
        }

        return (clockwise.Contains(true) ? Orientation.Transposed(draft) : draft).BuildChecked();
    }

    /// <summary>
    /// The mesh with each element split into <paramref name="factor"/> × <paramref name="factor"/>. The domain stays
    /// exactly the same, curved sides included, so the meshes are nested. An element's children are numbered one after
    /// the other.
    /// </summary>
    public Mesh Refine(int factor = 2)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(factor, 1);
        return factor == 1 ? this : Refinement.Split(this, factor);
    }
}
