using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>
/// Carries a field between any two meshes of one domain, a point at a time. Two meshes follow a curved wall a little
/// differently, and a point in the sliver between them takes the value at the nearest point of the coarse mesh.
/// </summary>
internal sealed class PointTransfer : IFieldTransfer
{
    /// <summary>
    /// The widest sliver, as a share of the coarse element's diameter. A circle of four straight sides leaves less.
    /// </summary>
    private const double Reach = 0.5;

    private readonly NodeLayout _coarse;
    private readonly MeshLocation[] _sources;

    /// <exception cref="ArgumentException">The domains differ. The message starts with the refusal.</exception>
    public PointTransfer(Mesh coarse, NodeLayout coarseLayout, Mesh fine, NodeLayout fineLayout, string refusal)
    {
        _coarse = coarseLayout;
        var (inCoarse, inFine) = (new MeshOutline(coarse), new MeshOutline(fine));
        for (int element = 0; element < coarse.ElementCount; element++)
        {
            var centre = coarse.Map(element, 0, 0);
            RequireNear(centre, fine, inFine.Nearest(centre), coarseElement: element, "fine");
        }

        var points = new PointGrid(fine, fineLayout).Points;
        _sources = new MeshLocation[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            _sources[i] = inCoarse.Nearest(points[i], likelyElement: _sources[Math.Max(i - 1, 0)].Element);
            RequireNear(points[i], coarse, _sources[i], _sources[i].Element, "coarse");
        }

        void RequireNear(Point point, Mesh mesh, MeshLocation nearest, int coarseElement, string which)
        {
            var found = mesh.Map(nearest.Element, nearest.Xi, nearest.Eta);
            if (found.DistanceTo(point) > Reach * coarse.Shape(coarseElement).Diameter)
            {
                throw new ArgumentException(
                    $"{refusal}, since the meshes cover different domains: one holds {point}, but the {which} one "
                        + $"comes no nearer than {found}."
                );
            }
        }
    }

    public void Carry(ReadOnlySpan<double> coarse, Span<double> fine)
    {
        for (int i = 0; i < _sources.Length; i++)
        {
            var (element, xi, eta) = _sources[i];
            fine[i] = LagrangeBasis.Gauss(_coarse.Degree(element)).Interpolate(coarse[_coarse.Of(element)], xi, eta);
        }
    }
}
