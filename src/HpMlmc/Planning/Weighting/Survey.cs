using System.Numerics.Tensors;
using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;
using MathNet.Numerics.Statistics;

namespace HpMlmc.Planning.Weighting;

/// <summary>
/// The values of the first levels on the same inputs, from which any group of them can be tried for free.
/// </summary>
internal sealed class Survey
{
    private readonly Study _study;
    private readonly double[] _solveWork;
    private readonly ValueRow[][] _rows;

    public Survey(RunState state, int levels)
    {
        (_study, _solveWork) = (state.Study, GroupState.SolveWork(state.Study, state.Groups));
        ValueRow[][] all = [.. Enumerable.Range(0, levels).Select(level => SurveyDesign.RowsOf(state, level))];

        // An input that failed on any level is left out on all.
        var solved = all.SelectMany(rows => rows).CountBy(row => row.Index).ToDictionary();
        _rows = [.. all.Select(rows => Array.FindAll(rows, row => solved[row.Index] == levels))];
    }

    public int Count => _rows[0].Length;

    public double WorkOf(Group group) =>
        _solveWork[group.Level] + (group.Coarse is { } coarse ? _solveWork[coarse] : 0);

    /// <summary>What a group would show of these inputs, with some weights on its coarse values.</summary>
    public GroupState Try(Group group, double[]? weights = null)
    {
        var layout = _study.Layout(group);
        double work = WorkOf(group);
        var (blocks, ledger) = (new BlockBuilder(group.Level, layout.Length), new SampleLedger());
        (double[] difference, double[] coarse) = (new double[layout.Length], new double[layout.Length]);
        for (int i = 0; i < Count; i++)
        {
            Array.Clear(coarse);
            if (group.Coarse is { } level)
            {
                layout.Prolong(_rows[level][i].Fine.Span, coarse);
                layout.Weigh(coarse, weights);
            }

            double[] pair = [.. _rows[group.Level][i].Fine.Span, .. coarse];
            TensorPrimitives.Subtract(pair.AsSpan(0, coarse.Length), coarse, difference);
            blocks.Next.Reset(i, difference, pair, work, work);
            blocks.Push();
        }

        blocks.FlushTo(ledger, new(group));
        return new(_study, ledger, group, workIsReported: true);
    }

    /// <summary>The deviations of a quantity on two levels, and their correlation, in the finer level's norm.</summary>
    public (double Fine, double Coarse, double Correlation) Compare(Group group, int quantity)
    {
        var layout = _study.Layout(group);
        double[] Carried(ValueRow row) => layout.Prolonged(quantity, layout.Below!.Slice(row.Fine.Span, quantity));
        double[][] fine = [.. _rows[group.Level].Select(row => layout.Slice(row.Fine.Span, quantity).ToArray())];
        double[][] below = [.. _rows[group.Coarse!.Value].Select(Carried)];
        double Covariance(double[][] one, double[][] other) =>
            layout
                .Spaces[quantity]
                .Weights.Select(
                    (weight, i) => weight * one.Select(row => row[i]).Covariance(other.Select(row => row[i]))
                )
                .Sum();

        (double first, double second) = (Math.Sqrt(Covariance(fine, fine)), Math.Sqrt(Covariance(below, below)));
        return (first, second, first > 0 && second > 0 ? Covariance(fine, below) / first / second : 0);
    }
}
