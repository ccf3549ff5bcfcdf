using System.Numerics.Tensors;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>What the finished samples of a run say. Plans and results are pure functions of it.</summary>
internal sealed class RunState
{
    public RunState(Study study, SampleLedger ledger, int levelCount)
    {
        Study = study;
        LevelLayout[] layouts = [.. Enumerable.Range(0, levelCount).Select(study.Layout)];
        SampleBlock[] pooled =
            [.. layouts.Select(layout => SampleBlock.Total([.. ledger.Blocks(layout.Level)]) ?? new SampleBlock(layout.Level, layout.Length))];
        SampleBlock[] sampled = [.. pooled.Where(block => block.Count > 0)];
        bool reported = sampled.Length > 0 && sampled.All(block => block.HasReportedWork && block.Cost(reported: true).Mean > 0);
        WorkUnit = reported || study.Options.WorkPerLevel is not null ? study.Model.WorkUnit : "seconds";
        Levels = [.. layouts.Select(layout => new LevelState(study, layout, ledger, pooled[layout.Level], reported))];
        SummedLevels = Levels.TakeWhile(level => level.Samples > 0).Count();
        Mean = Telescope((level, values) => level.Mean.CopyTo(values));
        Quantities = [.. study.Model.Quantities.Select((_, index) => new QuantityState(this, index))];
    }

    public Study Study { get; }

    public IReadOnlyList<LevelState> Levels { get; }

    /// <summary>How many levels are in the estimate: those below the first with no sample.</summary>
    public int SummedLevels { get; }

    /// <summary>The layout of <see cref="Mean"/>.</summary>
    public LevelLayout Finest => Levels[Math.Max(SummedLevels - 1, 0)].Layout;

    public double[] Mean { get; }

    public IReadOnlyList<QuantityState> Quantities { get; }

    public string WorkUnit { get; }

    public double TotalWork => Levels.Sum(level => level.Samples * level.Work);

    /// <summary>The multilevel variance of each value: each level adds s²(Q_l) − s²(Q_(l−1)) from its own samples.</summary>
    public double[] Variance() => Telescope((level, values) =>
    {
        ReadOnlySpan<double> variances = level.Quasi?.Variances() ?? (level.Pooled.Pair ?? level.Pooled.Correction).PointwiseVariances();
        variances[..values.Length].CopyTo(values);
        if (level.Pooled.Pair is not null)
        {
            TensorPrimitives.Subtract(values, variances[values.Length..], values);
        }
    });

    /// <summary>Sums one term a level, carrying the sum so far into each level's space.</summary>
    private double[] Telescope(Action<LevelState, double[]> writeTerm)
    {
        double[] sum = new double[Levels[0].Layout.Length];
        Array.Fill(sum, double.NaN);
        foreach (LevelState level in Levels.Take(SummedLevels))
        {
            double[] carried = new double[level.Layout.Length];
            if (level.Layout.Below is not null)
            {
                level.Layout.Prolong(sum, carried);
            }

            sum = new double[carried.Length];
            writeTerm(level, sum);
            TensorPrimitives.Add(sum, carried, sum);
        }

        return sum;
    }
}
