namespace HpMlmc.Galerkin;

/// <summary>A named scalar or vector. Each component gives its value at any point of an element.</summary>
internal sealed record VtuField(string Name, params Func<MeshLocation, double>[] Components)
{
    /// <summary>The polynomials with these values at the Gauss nodes, by element, first index fastest.</summary>
    public static VtuField Nodal(string name, int degree, params double[][] components)
    {
        var basis = LagrangeBasis.Gauss(degree);
        return new(
            name,
            Array.ConvertAll<double[], Func<MeshLocation, double>>(components, values =>
                at => Interpolate(basis, values, at)
            )
        );
    }

    /// <summary>The root of variances that are given at the Gauss nodes. It is never negative.</summary>
    /// <remarks>
    /// A deviation has a kink where it touches zero, and its square has none. Elsewhere the deviation has half the
    /// degree of its square. So each element interpolates the one that its nodes resolve better.
    /// </remarks>
    public static VtuField Deviation(string name, int degree, double[] variances)
    {
        var (basis, deviations) = (LagrangeBasis.Gauss(degree), Array.ConvertAll(variances, Math.Sqrt));
        int size = basis.Count * basis.Count;

        // An error of δ in the variance is one of δ / 2σ in the deviation.
        bool[] isSquareSmoother =
        [
            .. variances
                .Chunk(size)
                .Zip(deviations.Chunk(size), (squares, roots) =>
                    basis.Roughness(squares) < 2 * roots.Average() * basis.Roughness(roots)
                ),
        ];
        return new(name, at =>
            isSquareSmoother[at.Element]
                ? Math.Sqrt(Math.Max(Interpolate(basis, variances, at), 0))
                : Math.Max(Interpolate(basis, deviations, at), 0)
        );
    }

    private static double Interpolate(LagrangeBasis basis, double[] values, MeshLocation at) =>
        basis.Interpolate(values.AsSpan(at.Element * basis.Count * basis.Count), at.Xi, at.Eta);
}
