namespace HpMlmc.ErrorModel;

/// <summary>
/// How a hierarchy refines: each level has a scale x_l, and its error is taken to go with x_l^p for some order p.
/// </summary>
internal sealed class Refinement
{
    // Theory gives an error of h^(q+1), and real problems reach about half of what the degree promises.
    private const double OrderPerDegree = 0.5;

    // However much a level claims to refine, no more than this is believed beforehand.
    private const double LeastRatio = 1.0 / 32;

    // Under linear refinement the logarithm of the work's growth falls to 0.58 of its first value by level 2, and
    // further from there. The work must come near that, or grow by less than any halving would make it.
    private const double Slowdown = 0.75;
    private const double SlowGrowth = 1.4;

    private readonly Func<int, double> _ratio;

    private Refinement(Func<int, double> ratio) => _ratio = ratio;

    /// <summary>Each level halves the mesh size.</summary>
    public static Refinement Halving { get; } = Geometric(0.5);

    /// <summary>Each level adds the same number of cells. Level 0 has that number times <c>firstSteps</c>.</summary>
    public static Refinement Linear(int firstSteps = 1) =>
        new(level => (level + firstSteps - 1.0) / (level + firstSteps));

    public static Refinement Geometric(double ratio) => new(_ => ratio);

    /// <summary>The refinement that the solver describes, or null if that does not make each level finer.</summary>
    public static Refinement? Described(IReadOnlyList<LevelInfo> levels)
    {
        static double LogScale(LevelInfo level) =>
            (1 + (OrderPerDegree * (level.Degree ?? 0))) * Math.Log(level.MeshSize ?? 0.5);

        double[] ratios =
        [
            .. levels.Zip(levels.Skip(1), (below, level) => Math.Exp(LogScale(level) - LogScale(below))),
        ];
        return ratios.Length > 0 && ratios.All(ratio => ratio < 1)
            ? new Refinement(level => Math.Max(ratios[Math.Min(level, ratios.Length) - 1], LeastRatio))
            : null;
    }

    /// <summary>
    /// Whether the work of a solve grows ever more slowly, or hardly at all, as under linear refinement.
    /// </summary>
    public static bool LooksLinear(IReadOnlyList<double> work) =>
        work.Count > 2 && work[^1] / work[^2] < Math.Max(SlowGrowth, Math.Pow(work[1] / work[0], Slowdown));

    /// <summary>The ratio x_l/x_(l−1), from level 1 on. Past the described levels the last one repeats.</summary>
    public double Ratio(int level) => _ratio(level);
}
