using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;

namespace HpMlmc.Galerkin.Layout;

/// <summary>Computes the geometry of one lane, in the order in which the kernels read it.</summary>
internal static class MetricTerms
{
    // The penalty in units of μ/h. It is far below the usual (q + 1)², and too small to change the errors or the stable
    // step.
    private const double InnerPenalty = 0.03,
        BoundaryPenalty = 0.3;

    public static ElementKind KindOf(Mesh mesh, int element)
    {
        var shape = mesh.Shape(element);
        var map = shape.Jacobian(0, 0);
        return !shape.IsAffine() ? ElementKind.Curved
            : Math.Abs(map.X1Eta) + Math.Abs(map.X2Xi) <= shape.Rounding ? ElementKind.Cartesian
            : ElementKind.Affine;
    }

    /// <summary>The kind that serves all faces of a batch.</summary>
    public static FaceKind KindOf(Mesh mesh, ElementSide[] faces)
    {
        FaceKind[] kinds = [.. faces.Select(face => KindOf(mesh, face)).Distinct()];
        return kinds is [var only] ? only : kinds.Append(FaceKind.Straight).Max();
    }

    public static FaceKind KindOf(Mesh mesh, ElementSide face) =>
        KindOf(mesh, face.Element) switch
        {
            ElementKind.Curved when mesh.GeometryOrder > 1 => FaceKind.Curved,
            ElementKind.Cartesian when Normal(mesh, face, 0, mesh.GeometryOrder).X1 > 0.5 => FaceKind.FacingX1,
            ElementKind.Cartesian when Normal(mesh, face, 0, mesh.GeometryOrder).X2 > 0.5 => FaceKind.FacingX2,
            _ => FaceKind.Straight,
        };

    /// <summary>See <see cref="ElementMetrics"/>.</summary>
    /// <param name="discretization">The mesh and the degree.</param>
    /// <param name="element">The element.</param>
    /// <param name="kind">The kind of the element's batch.</param>
    /// <param name="isLeft">
    /// Whether the element is to the left of the face on a side, so that the face's flux leaves it.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<double> OfElement(
        Discretization discretization,
        int element,
        ElementKind kind,
        Func<int, bool> isLeft
    )
    {
        var mesh = discretization.Geometry;
        var centre = Measured(mesh.Jacobian(element, 0, 0), discretization.LengthUnit);
        double scale = kind == ElementKind.Curved ? 1 : 1 / centre.Determinant;
        List<double> terms = [.. Enumerable.Range(0, 4).Select(side => isLeft(side) ? -scale : scale)];
        if (kind != ElementKind.Curved)
        {
            Add(centre, centre.Determinant);
            return terms;
        }

        int degree = discretization.Layout.Degree(element);
        Span<Jacobian> jacobians = stackalloc Jacobian[NodeLayout.Size(degree)];
        ShapeGrid.ForMetrics(mesh, degree).Differentiate(mesh.Shape(element), jacobians);
        terms.EnsureCapacity(ElementMetrics.Header + ElementMetrics.PerPoint * jacobians.Length);
        foreach (var jacobian in jacobians)
        {
            var map = Measured(jacobian, discretization.LengthUnit);
            if (!(map.Determinant > 0))
            {
                throw new ArgumentException(
                    discretization.Unmoved == discretization
                        ? $"Element {element} near {mesh.Map(element, 0, 0)} is too curved for degree "
                            + $"{degree}. Raise the degree or refine the mesh."
                        : Mesh.Inversion(element, discretization.Unmoved.Geometry.Map(element, 0, 0))
                );
            }

            Add(map, 1 / map.Determinant);
        }

        return terms;

        void Add(Jacobian map, double last) =>
            terms.AddRange(scale * map.X2Eta, -scale * map.X1Eta, -scale * map.X2Xi, scale * map.X1Xi, last);
    }

    /// <summary>See <see cref="FaceKernels"/>.</summary>
    public static List<double> OfFace(Discretization discretization, ElementSide face, FaceKind kind)
    {
        List<double> terms = [];
        int other = discretization.Geometry.Link(face.Element, face.Side).Element;
        double volumes = new[] { face.Element, other < 0 ? face.Element : other }.Sum(element =>
            discretization.Geometry.Jacobian(element, 0, 0).Determinant
        );
        int degree = discretization.FaceDegree(face.Element, face.Side);
        foreach (double along in kind == FaceKind.Curved ? LagrangeBasis.Gauss(degree).Nodes : [0.0])
        {
            var (x1, x2, length) = Normal(discretization.Geometry, face, along, degree);
            double penalty = (other < 0 ? BoundaryPenalty : InnerPenalty) * length * length / volumes;
            terms.AddRange(x1, x2, length / discretization.LengthUnit, penalty);
        }

        return terms;
    }

    private static Jacobian Measured(Jacobian map, double unit) =>
        new(X1Xi: map.X1Xi / unit, X1Eta: map.X1Eta / unit, X2Xi: map.X2Xi / unit, X2Eta: map.X2Eta / unit);

    private static (double X1, double X2, double Length) Normal(Mesh mesh, ElementSide face, double along, int degree)
    {
        var slope = mesh.Slope(face.Element, face.Side, along, degree);
        var (x1, x2) = face.Side < 2 ? (slope.X2, -slope.X1) : (-slope.X2, slope.X1);
        var (length, sign) = (double.Hypot(x1, x2), face.Side % 2 == 1 ? 1 : -1);
        return (sign * x1 / length, sign * x2 / length, length);
    }
}
