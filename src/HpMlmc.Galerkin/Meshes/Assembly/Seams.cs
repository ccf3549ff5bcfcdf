namespace HpMlmc.Galerkin;

/// <summary>Finds open faces that lie on each other, as along a thin wall or where blocks were never fused.</summary>
internal sealed class Seams
{
    private readonly MeshDraft _draft;
    private readonly int[] _open;
    private readonly BoxTree _tree;

    public Seams(MeshDraft draft)
    {
        (_draft, _open) = (draft, draft.OpenFaces());
        _tree = new([.. _open.Select(face => draft.Side(face).Bounds)]);
    }

    /// <summary>The other open faces on which the middle of a face lies.</summary>
    public IEnumerable<int> Touching(int face)
    {
        var middle = _draft.Side(face).Middle;
        return _tree
            .Find(middle)
            .Select(index => _open[index])
            .Where(other => other / 4 != face / 4 && _draft.Side(other).Holds(middle));
    }

    /// <summary>An open face that touches a part of the mesh with which its own shares no vertex, or null.</summary>
    public int? FindBetweenParts(Connectivity connectivity)
    {
        var touching = _open.SelectMany(Touching, (face, other) => (Face: face, Other: other)).ToArray();
        int[] parts = touching.Length > 0 ? connectivity.Parts() : [];
        return touching
            .Where(pair => parts[pair.Face / 4] != parts[pair.Other / 4])
            .Select(pair => (int?)pair.Face)
            .FirstOrDefault();
    }
}
