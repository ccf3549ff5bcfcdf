namespace HpMlmc.Galerkin;

/// <summary>The polynomial of some degree that is nearest in L2(−1, 1) to one that is given at Gauss nodes.</summary>
internal static class Projection
{
    /// <summary>The Legendre polynomial of a degree, scaled to a mean square of 1.</summary>
    public static double Mode(int degree, double x) =>
        Math.Sqrt(2 * degree + 1) * GaussLegendre.Polynomials(degree, x).Value;

    /// <summary>The share of the value at each of so many nodes in the size of a mode.</summary>
    public static double[] SharesInMode(int nodes, int mode) =>
        [
            .. GaussLegendre
                .Nodes(nodes)
                .Zip(GaussLegendre.Weights(nodes), (node, weight) => weight / 2 * Mode(mode, node)),
        ];

    /// <summary>The share of the value at each of so many nodes in the projection's value at a point.</summary>
    public static double[] Shares(int nodes, int degree, double x) =>
        Enumerable
            .Range(0, Math.Min(nodes, degree + 1))
            .Aggregate(new double[nodes], (sums, mode) =>
                [.. sums.Zip(SharesInMode(nodes, mode), (sum, share) => sum + share * Mode(mode, x))]
            );

    /// <summary>[to][from], between two sets of Gauss nodes. Towards more nodes it interpolates.</summary>
    public static double[][] Between(int fromNodes, int toNodes) =>
        Array.ConvertAll(GaussLegendre.Nodes(toNodes), node => Shares(fromNodes, toNodes - 1, node));
}
