using HpMlmc.ErrorModel;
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
        [
            .. layouts.Select(layout =>
                SampleBlock.Total([.. ledger.Blocks(layout.Level)]) ?? new SampleBlock(layout.Level, layout.Length)
            ),
        ];
        SampleBlock[] sampled = [.. pooled.Where(block => block.Count > 0)];
        bool reported =
            sampled.Length > 0 && sampled.All(block => block.HasReportedWork && block.Cost(reported: true).Mean > 0);
        WorkUnit = reported || study.Options.WorkPerLevel is not null ? study.Model.WorkUnit : "seconds";
        Levels = [.. layouts.Select(layout => new LevelState(study, layout, ledger, pooled[layout.Level], reported))];
        Summed = [.. Levels.TakeWhile(level => level.Samples > 0)];
        Assumptions = new BiasAssumptions(
            [.. Summed.Select(level => level.Layout.Info)],
            study.Model.BiasDecay,
            study.Options.FinestLevelIsTruth ? study.LevelCount - 1 : null,
            Refinement.LooksLinear(LevelState.SolveWork(Summed))
        );
        Quantities =
        [
            .. study.Model.Quantities.Select(
                (_, index) => new QuantityState(study, Levels, Summed, Assumptions, index)
            ),
        ];
    }

    public Study Study { get; }

    public IReadOnlyList<LevelState> Levels { get; }

    /// <summary>The levels that are in the estimate: those below the first with no sample.</summary>
    public IReadOnlyList<LevelState> Summed { get; }

    /// <summary>The layout of the estimates.</summary>
    public LevelLayout Finest => (Summed is [.., var finest] ? finest : Levels[0]).Layout;

    public BiasAssumptions Assumptions { get; }

    public IReadOnlyList<QuantityState> Quantities { get; }

    public IEnumerable<Demand> Demands => Quantities.SelectMany(quantity => quantity.Demands);

    /// <summary>
    /// Whether no input has changed any result yet, so that nothing gives a scale to an error. One constant quantity
    /// beside others is merely constant, and a probability has its own scale.
    /// </summary>
    public bool HasNoVariation =>
        Quantities.All(quantity => quantity.HasNoVariation)
        && !Demands.Any(demand => demand.Estimate.Samples is [{ JumpSize: > 0 }, ..]);

    public string WorkUnit { get; }

    public double TotalWork => Levels.Sum(level => level.Samples * level.Work);
}
