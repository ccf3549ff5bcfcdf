using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Results;

namespace HpMlmc.Planning;

/// <summary>The cost in all of reaching the tolerances on the levels at hand.</summary>
internal sealed record Projection(double Work, double CoreSeconds, string WorkUnit)
{
    /// <summary>Null with no tolerance, before every level has a variance, or for an unseen event.</summary>
    public static Projection? Of(RunState state)
    {
        AccuracyTarget[] targets = [.. state.Targets.Where(target => target.Tolerance > 0)];
        bool hasVariances = state
            .Corrections.Index()
            .All(level => Math.Min(level.Item.Samples, state.Usable(level.Index)) > 1);
        if (targets.Length == 0 || !hasVariances || state.Targets.Any(target => target.IsUnseenEvent))
        {
            return null;
        }

        double[] counts = Standing
            .Of(state.Study, state, targets.Select(target => Goal.Of(target, state, target.Allowed!.Value)))
            .Project();
        (double Count, GroupState Level)[] parts =
        [
            .. counts.Zip(state.Terms.Select(term => term.Samples)),
            .. state.Abandoned.Select(level => ((double)level.Samples, level)),
        ];
        double Sum(Func<GroupState, double> cost) => parts.Sum(part => part.Count * cost(part.Level));
        return new(Sum(level => level.Work), Sum(level => level.Pooled.MeanSeconds), state.WorkUnit);
    }

    public override string ToString() =>
        WorkUnit == WorkUnits.Seconds
            ? Format.CoreTime(CoreSeconds)
            : $"{Format.Number(Work)} {WorkUnit} ({Format.CoreTime(CoreSeconds)})";
}
