using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Results;

namespace HpMlmc.Planning;

/// <summary>The cost in all of reaching the tolerances on the levels at hand.</summary>
internal sealed record Projection(double Work, double CoreSeconds, string WorkUnit)
{
    /// <summary>The projection, or null with no tolerance or before every level has a variance.</summary>
    public static Projection? Of(RunState state, IAllocator allocator)
    {
        Demand[] demands = [.. state.Demands.Where(demand => demand.Tolerance > 0)];
        if (demands.Length == 0 || state.Levels.Any(level => level.Samples < 2))
        {
            return null;
        }

        double[] counts = allocator.Project(
            Standing.Of(state, demands.Select(demand => Goal.Of(demand, state, demand.Allowed!.Value)))
        );
        (double Count, LevelState Level)[] parts =
        [
            .. counts.Zip(state.Terms),
            .. state.Abandoned.Select(level => ((double)level.Samples, level)),
        ];
        return new Projection(
            parts.Sum(part => part.Count * part.Level.Work),
            parts.Sum(part => part.Count * part.Level.Pooled.MeanSeconds),
            state.WorkUnit
        );
    }

    public override string ToString() =>
        WorkUnit == WorkUnits.Seconds
            ? Format.CoreTime(CoreSeconds)
            : $"{Format.Number(Work)} {WorkUnit} ({Format.CoreTime(CoreSeconds)})";
}
