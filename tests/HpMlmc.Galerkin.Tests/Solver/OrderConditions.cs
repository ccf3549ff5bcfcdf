namespace HpMlmc.Galerkin.Tests;

/// <summary>Butcher's conditions for the order of a Runge–Kutta scheme: one for each rooted tree.</summary>
internal static class OrderConditions
{
    /// <summary>The largest relative miss among the conditions of each order from 1 on, and their number.</summary>
    public static (double Miss, int Count)[] Of(RungeKuttaScheme scheme, int highestOrder)
    {
        double[][] rows = ButcherRows(scheme);
        List<Tree> trees = [];
        for (int order = 1; order <= highestOrder; order++)
        {
            trees.AddRange([.. Forests(order - 1, 0).Select(children => Grow(order, children))]);
        }

        return
        [
            .. trees
                .GroupBy(tree => tree.Order)
                .Select(group => (group.Max(tree => Math.Abs(tree.Weights[^1] * tree.Density - 1)), group.Count())),
        ];

        // Each multiset of known trees with so many nodes in all.
        IEnumerable<Tree[]> Forests(int nodes, int first) =>
            nodes == 0
                ?
                [
                    [],
                ]
                : Enumerable
                    .Range(first, trees.Count - first)
                    .Where(i => trees[i].Order <= nodes)
                    .SelectMany(i => Forests(nodes - trees[i].Order, i).Select(rest => (Tree[])[trees[i], .. rest]));

        Tree Grow(int order, Tree[] children)
        {
            double Term(double weight, int stage) =>
                children.Aggregate(weight, (all, child) => all * child.Weights[stage]);
            double density = children.Aggregate((double)order, (all, child) => all * child.Density);
            return new(order, density, [.. rows.Select(row => row.Select(Term).Sum())]);
        }
    }

    /// <summary>The weight of each stage's rate in each stage's state, and last in the step's result.</summary>
    public static double[][] ButcherRows(RungeKuttaScheme scheme)
    {
        List<double[]> rows = [new double[scheme.Stages]];
        double[] register = new double[scheme.Stages];
        for (int i = 0; i < scheme.Stages; i++)
        {
            register = [.. register.Select((weight, j) => j == i ? 1 : scheme.A[i] * weight)];
            double Change(int j) => scheme.B[i] * register[j] + scheme.EarlierWeights[i].ElementAtOrDefault(j);
            rows.Add([.. rows[^1].Select((weight, j) => weight + Change(j))]);
        }

        return [.. rows];
    }

    private sealed record Tree(int Order, double Density, double[] Weights);
}
