namespace HpMlmc.Galerkin;

/// <summary>Turns the elements of a draft counter-clockwise and glues those that share two vertices.</summary>
internal sealed class Connectivity
{
    private readonly long[] _corners;

    /// <param name="draft">Elements with their nodes and nothing glued.</param>
    /// <param name="corners">Four vertex numbers an element, first index fastest like its nodes.</param>
    public Connectivity(MeshDraft draft, long[] corners)
    {
        _corners = corners;
        var faces = new Dictionary<(long Start, long End), int>(corners.Length);
        bool[] turned = new bool[draft.ElementCount];
        for (int element = 0; element < draft.ElementCount; element++)
        {
            turned[element] = Orientation.IsClockwise(draft, element);
            if (turned[element])
            {
                Orientation.Transpose(draft, element);
                corners.AsSpan(4 * element + 1, 2).Reverse();
            }
        }

        for (int face = 0; face < corners.Length; face++)
        {
            var (start, end) = Ends(face);
            if (!faces.TryAdd((start, end), face))
            {
                throw Overlap(draft, turned, face, faces[(start, end)]);
            }

            if (faces.TryGetValue((end, start), out int other))
            {
                draft.Glue(face, other);
            }
        }
    }

    /// <summary>The vertices of a face, with its element on the left.</summary>
    public (long Start, long End) Ends(int face) =>
        (
            _corners[face / 4 * 4 + SideCurve.NodeIndex(face % 4, 0, 2)],
            _corners[face / 4 * 4 + SideCurve.NodeIndex(face % 4, 1, 2)]
        );

    /// <summary>A number for each element, which is the same for those linked through shared vertices.</summary>
    public int[] Parts()
    {
        int[] links = [.. Enumerable.Range(0, _corners.Length / 4)];
        Dictionary<long, int> owners = [];
        for (int corner = 0; corner < _corners.Length; corner++)
        {
            if (!owners.TryAdd(_corners[corner], corner / 4))
            {
                var (own, other) = (Root(corner / 4), Root(owners[_corners[corner]]));
                links[own] = other;
            }
        }

        return [.. Enumerable.Range(0, links.Length).Select(Root)];

        int Root(int element)
        {
            while (links[element] != element)
            {
                element = links[element] = links[links[element]];
            }

            return element;
        }
    }

    // Two elements on the same side of an edge. If they were given in opposite senses, the rarer sense has been folded
    // over.
    private static ArgumentException Overlap(MeshDraft draft, bool[] turned, int face, int other)
    {
        string? remedy = draft.Remedies.Overlap(face / 4, other / 4);
        if (remedy is not null || turned[face / 4] == turned[other / 4])
        {
            return Remedies.Fault(
                $"The {draft.Describe(face / 4)} overlaps the {draft.Describe(other / 4)} along the side "
                    + $"{draft.Side(face)}.",
                remedy
            );
        }

        bool mostlyTurned = 2 * turned.Count(isTurned => isTurned) > turned.Length;
        var (folded, sound) = turned[face / 4] == mostlyTurned ? (other / 4, face / 4) : (face / 4, other / 4);
        return Remedies.Fault(
            $"The {draft.Describe(folded)} is inverted: it folds over the {draft.Describe(sound)}.",
            draft.Remedies.Inverted
        );
    }
}
