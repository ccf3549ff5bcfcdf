using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>What the finished samples of a run say. Plans and results are pure functions of it.</summary>
internal sealed class RunState
{
    public RunState(Study study, SampleLedger ledger, int levelCount, FittedLevels? fitted = null)
    {
        (Study, fitted) = (study, fitted ?? new FittedLevels());
        var sampled = Enumerable
            .Range(0, levelCount)
            .SelectMany(level => ledger.Blocks(level).Where(block => block.Count > 0).Select(block => (level, block)))
            .ToLookup(held => held.level, held => held.block);
        bool reported =
            sampled.Count > 0
            && sampled.All(level =>
                level.All(block => block.HasReportedWork) && level.Any(block => block.Cost(reported: true).Mean > 0)
            );
        WorkUnit = reported || study.Options.WorkPerLevel is not null ? study.Model.WorkUnit : WorkUnits.Seconds;
        Levels = [.. Enumerable.Range(0, levelCount).Select(l => fitted.Of(study, ledger, l, false, reported))];
        Summed = [.. Levels.TakeWhile(level => level.Samples > 0)];
        LevelState[] alone =
        [
            .. Enumerable
                .Range(0, levelCount)
                .Where(level => ledger.StreamsOf(level, isAlone: true).Any())
                .Select(level => fitted.Of(study, ledger, level, isAlone: true, reported)),
        ];
        Parts = [.. Levels, .. alone];

        // The old base serves until the new one has its warm-up, so that a run which is cut short keeps its estimate.
        // The usual warm-up is always enough, or resuming with a larger one would go back to the old base.
        long warmUp = Math.Min(study.WarmUp(0), MlmcOptions.UsualWarmUp);
        bool IsWarm(LevelState level) => level.Samples > 1 && level.Samples + level.Skipped >= warmUp;
        var first = alone.LastOrDefault(level => IsWarm(level) && level.Layout.Level < Summed.Count);
        Terms = [first ?? Levels[0], .. Levels.Skip(1)];
        Assumptions = new BiasAssumptions(
            [.. Summed.Select(level => level.Layout.Info)],
            study.Model.BiasDecay,
            study.Options.FinestLevelIsTruth ? study.LevelCount - 1 : null,
            Refinement.LooksLinear(LevelState.SolveWork(Summed))
        );
        Quantities =
        [
            .. study.Model.Quantities.Select(
                (_, index) =>
                    new QuantityState(study, Levels, Summed, [.. Terms.Take(Summed.Count)], Assumptions, index)
            ),
        ];
    }

    public Study Study { get; }

    /// <summary>Each level's samples that solve the level below too, and those of level 0.</summary>
    public IReadOnlyList<LevelState> Levels { get; }

    /// <summary>
    /// The same, but the first is the <see cref="Base"/> alone. The corrections up to that level are not in the sum.
    /// </summary>
    public IReadOnlyList<LevelState> Terms { get; }

    /// <summary>The level that the sum starts on. It is above 0 once coarser ones have been left out.</summary>
    public int Base => Terms[0].Layout.Level;

    /// <summary>All samples that were paid for, including those that the sum no longer uses.</summary>
    public IReadOnlyList<LevelState> Parts { get; }

    /// <summary>The parts that are no term: earlier bases, and a later one that is still warming up.</summary>
    public IEnumerable<LevelState> Abandoned => Parts.Except(Terms);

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

    public double TotalWork => Parts.Sum(level => level.Samples * level.Work);
}
