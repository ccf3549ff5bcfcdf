using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Honesty;

/// <summary>A hierarchy with a known mean, on which an estimator can go wrong.</summary>
/// <param name="Value">Q_l for a level, two standard normal inputs x and z, and a uniform one u.</param>
/// <param name="CostRatio">A solve on level l costs its l-th power, unless <see cref="Work"/> says otherwise.</param>
public sealed record Hierarchy(
    string Name,
    Func<int, double, double, double, double> Value,
    double Mean,
    double Tolerance,
    double CostRatio
)
{
    private const int Levels = 12;

    private static readonly RandomInputs Inputs = new()
    {
        { "x", new Normal(0, 1) },
        { "z", new Normal(0, 1) },
        { "u", new ContinuousUniform(0, 1) },
    };

    /// <summary>The share of the runs that must converge. The others must refuse, and say why.</summary>
    public double LeastConverged { get; init; } = 0.9;

    /// <summary>
    /// The most that the mean work may be over <see cref="IdealWork"/>, by default and automatically.
    /// </summary>
    public (double Default, double Auto) MostWork { get; init; }

    public SamplingMethod Sampling { get; init; }

    /// <summary>Whether the levels stop refining, so that every run must refuse or warn.</summary>
    public bool IsStuck { get; init; }

    public Func<int, double> Work { get; init; }

    /// <summary>The number of models, where they are no meshes and the mean is that of the last.</summary>
    public int? Models { get; init; }

    public MlmcModel Model => MlmcModel.Create(Inputs, At);

    public MlmcOptions Options(long seed) =>
        new()
        {
            Tolerance = Tolerance,
            Seed = seed,
            Sampling = Sampling,
            WorkPerLevel = SolveWork,
            Threads = 1,
            MaxLevels = Models,
            FinestLevelIsTruth = Models is not null,
        };

    /// <summary>
    /// The work of plain multilevel sampling with the true variances and a statistical error of half the tolerance,
    /// with at least 3 samples a level, on the fewest levels (at least three) from which the bias stays within the
    /// other half.
    /// </summary>
    public double IdealWork()
    {
        InputSample[] inputs = [.. Enumerable.Range(0, 200_000).Select(i => Inputs.Draw(seed: -1, level: 0, i))];
        ScalarMoments[] levels = [.. Enumerable.Range(0, Levels).Select(_ => new ScalarMoments())];
        foreach (var y in inputs)
        {
            double below = 0;
            for (int level = 0; level < Levels; level++)
            {
                double value = At(level, y);
                levels[level].Add(value - below);
                below = value;
            }
        }

        double Bias(int finest) => Math.Abs(levels.Skip(finest + 1).Sum(level => level.Mean));
        double Cost(int level) => SolveWork(level) + (level > 0 ? SolveWork(level - 1) : 0);

        int count = 2 + Enumerable.Range(1, Levels - 1).Last(finest => finest == 1 || Bias(finest) > Tolerance / 2);
        double sum = Enumerable.Range(0, count).Sum(l => Math.Sqrt(levels[l].Variance * Cost(l)));
        return Enumerable
            .Range(0, count)
            .Sum(l =>
                Cost(l)
                * Math.Max(3, Math.Ceiling(4 * sum * Math.Sqrt(levels[l].Variance / Cost(l)) / (Tolerance * Tolerance)))
            );
    }

    public override string ToString() => Name;

    private double SolveWork(int level) => Work?.Invoke(level) ?? Math.Pow(CostRatio, level);

    private double At(int level, InputSample y) => Value(level, y.Values[0], y.Values[1], y.Values[2]);
}
