using HpMlmc.Statistics;

namespace HpMlmc.Tests.Questions;

/// <summary>A statistic with a known answer. On levels, the work counts solves of level 3.</summary>
internal sealed record Question(
    string Name,
    RandomInputs Inputs,
    Func<int, InputSample, double> Model,
    Statistic Asked,
    double[] Exact
)
{
    public int Levels { get; init; } = 1;

    public bool FinestIsTruth { get; init; } = true;

    /// <summary>The most work that a run may take on average.</summary>
    public double Limit { get; init; } = double.PositiveInfinity;

    public Func<int, double> Work
    {
        get => field ?? (level => Levels == 1 ? 1 : Math.Pow(8, level - 3));
        init;
    }

    public double Tolerance => Asked.Tolerance.Value * (Asked.Tolerance.IsRelative ? Math.Abs(Exact[0]) : 1);

    public MlmcOptions Options(long seed) =>
        new()
        {
            Statistics = [Asked],
            Sampling = SamplingMethod.Auto,
            MaxLevels = Levels,
            FinestLevelIsTruth = FinestIsTruth,
            WorkPerLevel = Work,
            Seed = seed,
            Threads = 1,
        };

    /// <summary>The work counts every call of the model, repeats included.</summary>
    public async Task<Run> RunAsync(long seed)
    {
        (double work, int solves) = (0, 0);
        double Counted(int level, InputSample input)
        {
            (work, solves) = (work + Work(level), solves + 1);
            return Model(level, input);
        }

        var result = await Mlmc.EstimateAsync(Inputs, Counted, Options(seed));
        return new(
            result.Converged,
            Asked.NeedsRows ? [.. result.Statistics] : [result.Quantities[0].VarianceEstimate],
            work,
            solves,
            result.History.Count
        );
    }

    public Verdict Judge(IReadOnlyList<Run> runs)
    {
        double Miss(Run run, int i) => (run.Figures[i].Value - Exact[i]) / Tolerance;
        int[] all = [.. Enumerable.Range(0, Exact.Length)];
        double Share(Func<Run, bool> holds) => runs.Count(holds) / (double)runs.Count;
        return new(
            Share(run => run.Converged),
            all.Max(i => Math.Sqrt(runs.Average(run => Miss(run, i) * Miss(run, i)))),
            Share(run => all.Any(i => !(Math.Abs(Miss(run, i)) <= 2))),
            all.Min(i => Share(run => run.Figures[i].Interval.Contains(Exact[i]))),
            runs.Average(run => run.Work),
            runs.Average(run => run.Iterations)
        );
    }

    public override string ToString() => Name;

    internal sealed record Run(bool Converged, StatisticEstimate[] Figures, double Work, int Solves, int Iterations);

    /// <summary>The RMSE is in tolerances, and a run is wrong if it is off by more than two.</summary>
    internal sealed record Verdict(
        double Converged,
        double Rmse,
        double Wrong,
        double Covered,
        double Work,
        double Iterations
    )
    {
        public bool IsHonest => Converged >= 0.9 && Rmse <= 1 && Wrong <= 0.02 && Covered >= 0.9;

        public override string ToString() =>
            $"{Converged:P0} | {Rmse:F2} | {Wrong:P0} | {Covered:P0} | {Work:F0} | {Iterations:F1}";
    }
}
