namespace HpMlmc.Analysis;

/// <summary>Where one quantity stands against its tolerance.</summary>
internal sealed class QuantityState
{
    public QuantityState(RunState run, int index)
    {
        Index = index;
        Name = run.Study.Model.Quantities[index].Name;
        Corrections = [.. run.Levels.Select(level => level.Corrections[index])];
        CorrectionState[] summed = [.. Corrections.Take(run.SummedLevels)];
        MeanNorm = run.Finest.Spaces[index].Norm(run.Finest.Slice(run.Mean.AsSpan(), index));
        StatisticalError = summed.Length == 0 ? double.PositiveInfinity : Math.Sqrt(summed.Sum(level => level.ErrorVariance));
        Bias = BiasEstimate.Of(summed, run.Study.Model.BiasDecay);
        Tolerance? tolerance = run.Study.ToleranceOf(index);
        IsRelative = tolerance is { IsRelative: true };
        Tolerance = IsRelative ? tolerance!.Value * MeanNorm : tolerance?.Value;
        Mismatches = [.. Enumerable.Range(1, Math.Max(summed.Length - 1, 0))
            .Select(level => LevelMismatch.Find(run.Levels[level - 1], run.Levels[level], index))
            .OfType<LevelMismatch>()];
    }

    public int Index { get; }

    public string Name { get; }

    public IReadOnlyList<CorrectionState> Corrections { get; }

    public IReadOnlyList<LevelStatistics> Statistics => [.. Corrections.Select(level => level.Statistics)];

    public double MeanNorm { get; }

    public double StatisticalError { get; }

    public BiasEstimate Bias { get; }

    /// <summary>The absolute tolerance ε, or null where a budget alone ends the run.</summary>
    public double? Tolerance { get; }

    public bool IsRelative { get; }

    /// <summary>The levels that break the telescoping sum.</summary>
    public IReadOnlyList<LevelMismatch> Mismatches { get; }

    public bool HasNoVariation => Corrections.All(level => level.IsConstant);

    public bool Converged => StatisticalError <= Tolerance / 2 && Bias.Size <= Tolerance / 2 && !HasNoVariation && Mismatches.Count == 0;

    /// <summary>Whether a relative tolerance rests on a mean that the errors could still halve or undo.</summary>
    public bool HasUnsettledScale => IsRelative && !Converged && (MeanNorm <= 8 * StatisticalError || MeanNorm <= 2 * Bias.Size);

    /// <summary>Whether the mean is within its errors of zero although those are under half a percent of the quantity's scatter.</summary>
    public bool HasZeroMean =>
        HasUnsettledScale
        && MeanNorm <= (3 * StatisticalError) + (2 * (Bias.Size ?? 0))
        && StatisticalError + (Bias.Size ?? 0) <= Math.Sqrt(Corrections[0].FineVariance) / 250;

    /// <summary>The tolerance to plan for, or null for none. A mean that is mostly noise would ask for any number of samples.</summary>
    public double? WorkingTolerance =>
        HasUnsettledScale ? Math.Max(Tolerance!.Value, 0.5 * (StatisticalError + (Bias.Size ?? 0))) : Tolerance;
}
