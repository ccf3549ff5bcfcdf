namespace HpMlmc.ErrorModel;

/// <summary>How a hierarchy refines: each level has a scale x_l, and an error like x_l^p for some order p.</summary>
internal sealed class Refinement
{
    private readonly Func<int, double> _ratio;

    private Refinement(Func<int, double> ratio) => _ratio = ratio;

    /// <summary>Each level halves the mesh size.</summary>
    public static Refinement Halving { get; } = Geometric(0.5);

    /// <summary>Each level adds the same number of cells. Level 0 has that number times <c>firstSteps</c>.</summary>
    public static Refinement Linear(int firstSteps) => new(level => (level + firstSteps - 1.0) / (level + firstSteps));

    public static Refinement Geometric(double ratio) => new(_ => ratio);

    /// <summary>The refinement that the solver describes, or null if that does not make each level finer.</summary>
    public static Refinement? Described(IReadOnlyList<LevelInfo> levels)
    {
        static double LogScale(LevelInfo level) =>
            (1 + (Tuning.OrderPerDegree * (level.Degree ?? 0))) * Math.Log(level.MeshSize ?? 0.5);

        double[] ratios =
        [
            .. levels.Zip(levels.Skip(1), (below, level) => Math.Exp(LogScale(level) - LogScale(below))),
        ];
        return ratios.Length > 0 && ratios.All(ratio => ratio < 1)
            ? new Refinement(level => Math.Max(ratios[Math.Min(level, ratios.Length) - 1], Tuning.LeastRatio))
            : null;
    }

    /// <summary>Whether the work of a solve grows ever more slowly, or hardly at all.</summary>
    public static bool LooksLinear(IReadOnlyList<double> work) =>
        work.Count > 2
        && work[^1] / work[^2] < Math.Max(Tuning.SlowGrowth, Math.Pow(work[1] / work[0], Tuning.Slowdown));

    /// <summary>The ratio x_l/x_(l−1), from level 1 on. Past the described levels the last one repeats.</summary>
    public double Ratio(int level) => _ratio(level);
}
