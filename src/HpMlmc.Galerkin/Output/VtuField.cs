namespace HpMlmc.Galerkin;

/// <summary>A named scalar or vector. Each component gives its value at any point of an element.</summary>
internal sealed record VtuField(string Name, params Func<MeshLocation, double>[] Components)
{
    /// <summary>The polynomials with these values at the Gauss nodes, by element, first index fastest.</summary>
    public static VtuField Nodal(string name, NodeLayout layout, params double[][] components) =>
        new(
            name,
            Array.ConvertAll<double[], Func<MeshLocation, double>>(components, values =>
                at => Interpolate(layout, values, at)
            )
        );

    /// <summary>The elements' degrees, if they differ.</summary>
    public static VtuField[] Degrees(NodeLayout layout) =>
        layout.Lowest < layout.Highest ? [new("degree", at => layout.Degree(at.Element))] : [];

    /// <summary>The root of variances that are given at the Gauss nodes. It is never negative.</summary>
    /// <remarks>
    /// A deviation has a kink where it touches zero, and its square has none. Elsewhere the deviation has half the
    /// degree of its square. So each element interpolates the one that its nodes resolve better.
    /// </remarks>
    public static VtuField Deviation(string name, NodeLayout layout, double[] variances)
    {
        double[] deviations = Array.ConvertAll(variances, Math.Sqrt);

        // An error of δ in the variance is one of δ / 2σ in the deviation.
        bool IsSquareSmoother(int degree, int element)
        {
            var (basis, roots) = (LagrangeBasis.Gauss(degree), deviations[layout.Of(element)]);
            return basis.Roughness(variances.AsSpan(layout.Of(element))) < 2 * roots.Average() * basis.Roughness(roots);
        }

        bool[] isSquareSmoother = [.. layout.Degrees.Select(IsSquareSmoother)];
        return new(name, at =>
            isSquareSmoother[at.Element]
                ? Math.Sqrt(Math.Max(Interpolate(layout, variances, at), 0))
                : Math.Max(Interpolate(layout, deviations, at), 0)
        );
    }

    private static double Interpolate(NodeLayout layout, double[] values, MeshLocation at) =>
        LagrangeBasis.Gauss(layout.Degree(at.Element)).Interpolate(values.AsSpan(layout.Of(at.Element)), at.Xi, at.Eta);
}
