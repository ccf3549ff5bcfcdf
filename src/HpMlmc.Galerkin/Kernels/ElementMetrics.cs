using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>How much geometry the elements of a batch need.</summary>
internal enum ElementKind
{
    /// <summary>Rectangles with ξ along x₁.</summary>
    Cartesian,

    /// <summary>Parallelograms.</summary>
    Affine,

    /// <summary>Any other shape, with metric terms at every node.</summary>
    Curved,
}

/// <summary>
/// A batch's metric terms. The array starts with a factor for each side. Affine batches then have ∇ξ, ∇η and J once,
/// which folds the division by J into the fluxes. Curved ones have J∇ξ, J∇η and 1/J at each node.
/// </summary>
internal sealed class ElementMetrics(LanesArray metrics, ElementKind kind)
{
    public const int Header = 4;
    public const int PerPoint = 5;

    public bool IsUniform => kind != ElementKind.Curved;

    /// <summary>Turns a load along <see cref="Normal"/> into one per unit of the side's reference coordinate.</summary>
    public Lanes TraceScale => IsUniform ? metrics[Header + 4] : 1;

    /// <summary>Turns the flux that a face stores into the flux in through a side.</summary>
    public Lanes SideScale(int side) => metrics[side];

    /// <summary>The direction of the flux that is differentiated along ξ (0) or η (1).</summary>
    public Vector Normal(int direction, LoopIndex node)
    {
        var terms = metrics.From((IsUniform ? 0 : node * PerPoint) + (Header + 2 * direction));
        return kind != ElementKind.Cartesian ? new(terms[0], terms[1])
            : direction == 0 ? new(terms[0], 0)
            : new(0, terms[1]);
    }

    /// <summary>What is left of the division by J.</summary>
    public Lanes VolumeScale(LoopIndex node) => IsUniform ? 1 : metrics[node * PerPoint + (Header + 4)];

    /// <summary>∇ξ or ∇η.</summary>
    public Vector Gradient(int direction, LoopIndex node) => VolumeScale(node) * Normal(direction, node);

    /// <summary>J, up to a factor that is the same all over the element.</summary>
    public Lanes RelativeVolume(LoopIndex node) => 1 / VolumeScale(node);
}
