using HpMlmc.Galerkin.Kernels;

namespace HpMlmc.Galerkin.Layout;

/// <summary>One side of one element. As a face, it is the face's left side.</summary>
internal readonly record struct ElementSide(int Element, int Side);

/// <summary>
/// Groups faces into batches, one face in each lane. A batch has one degree, and lies inside the domain or on a
/// single boundary.
/// </summary>
internal static class FaceGrouping
{
    // Upper sides go first, so that the normals of a Cartesian mesh point along the axes.
    private static readonly int[][] Passes =
    [
        [1, 3],
        [0, 2],
    ];

    public static List<ElementSide[]> Group(Discretization discretization, List<int[]> elementBatches, int width)
    {
        var mesh = discretization.Geometry;
        List<ElementSide[]> batches = [];
        Dictionary<(int Boundary, int Degree, FaceKind Kind), List<ElementSide>> loose = [];
        HashSet<ElementSide> taken = [];
        foreach (int[] sides in Passes)
        {
            foreach (
                var (elements, side) in elementBatches.SelectMany(elements => sides.Select(side => (elements, side)))
            )
            {
                ElementSide[] faces = [.. elements.Select(element => new ElementSide(element, side)).Where(Take)];
                if (faces.Length == width && faces.DistinctBy(face => (Boundary(face), Degree(face))).Count() == 1)
                {
                    batches.Add(faces);
                    continue;
                }

                foreach (var face in faces)
                {
                    var key = (
                        Boundary(face),
                        Degree(face),
                        Boundary(face) < 0 ? MetricTerms.KindOf(mesh, face) : FaceKind.Curved
                    );
                    loose.TryAdd(key, []);
                    loose[key].Add(face);
                }
            }
        }

        return
        [
            .. batches,
            .. loose
                .Values.SelectMany(faces => faces.Chunk(width))
                .Select(faces => ElementGrouping.Filled(faces, width)),
        ];

        int Boundary(ElementSide face) => mesh.Link(face.Element, face.Side).Boundary;

        int Degree(ElementSide face) => discretization.FaceDegree(face.Element, face.Side);

        bool Take(ElementSide face) =>
            taken.Add(face)
            && (
                mesh.Link(face.Element, face.Side) is var link
                && (link.IsBoundary || taken.Add(new(link.Element, link.Side)))
            );
    }
}
