using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Layout;

/// <summary>
/// A batch's metric terms. Those of the mesh are kept, and those of a moved mesh are written beside them for each
/// solve. A batch keeps its lanes however the mesh moves, but not its kind of geometry.
/// </summary>
/// <typeparam name="TKind">How much geometry the batch needs.</typeparam>
internal sealed class BatchGeometry<TKind>
{
    private readonly Discretization _unmoved;
    private readonly Arena _arena;
    private readonly Func<Mesh, TKind> _kindOf;
    private readonly Func<Discretization, int, TKind, List<double>> _termsOfLane;
    private readonly (TKind, Numbers) _own;
    private AlignedBuffer? _moved;

    public BatchGeometry(
        Discretization unmoved,
        Arena arena,
        Func<Mesh, TKind> kindOf,
        Func<Discretization, int, TKind, List<double>> termsOfLane
    )
    {
        (_unmoved, _arena, _kindOf, _termsOfLane) = (unmoved, arena, kindOf, termsOfLane);
        var kind = kindOf(unmoved.Geometry);
        _own = (kind, arena.Interleave(lane => termsOfLane(unmoved, lane, kind)));
    }

    /// <summary>The terms for one solve. They last until the next call.</summary>
    public (TKind Kind, Numbers Metrics) For(Discretization discretization)
    {
        if (discretization == _unmoved)
        {
            return _own;
        }

        var kind = _kindOf(discretization.Geometry);
        return (kind, _arena.Interleave(lane => _termsOfLane(discretization, lane, kind), ref _moved));
    }
}
