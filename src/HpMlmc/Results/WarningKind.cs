namespace HpMlmc;

/// <summary>What a warning is about.</summary>
public enum WarningKind
{
    /// <summary>A level's variance comes from a few rare samples, so it is poorly known.</summary>
    HighKurtosis,

    /// <summary>The corrections' variance does not fall with the level.</summary>
    VarianceNotDecaying,

    /// <summary>The corrections' mean falls slowly or not at all, so the bias is poorly known.</summary>
    SlowBiasDecay,

    /// <summary>The estimate would be cheaper without a level.</summary>
    LevelNotWorthwhile,

    /// <summary>Fine and coarse values of one level differ, which breaks the telescoping sum.</summary>
    InconsistentLevels,

    /// <summary>Failed samples were left out, so the estimate may be biased.</summary>
    SkippedSamples,

    /// <summary>A stored file was missing, and its samples were computed again.</summary>
    StoredSamplesMissing,

    /// <summary>A level gave the same values as the one below in every sample.</summary>
    IdenticalLevels,

    /// <summary>The corrections do not shrink by the factor that the solver states.</summary>
    StatedDecayContradicted,

    /// <summary>Every sample of a quantity is equal, while other quantities vary.</summary>
    ConstantQuantity,

    /// <summary>The variance is negative or smaller than its error.</summary>
    UnresolvedVariance,

    /// <summary>The coupling of the levels does not suit the variance, which is therefore not given.</summary>
    VarianceWithheld,

    /// <summary>The model gave two results for one input.</summary>
    NotRepeatable,

    /// <summary>Stored samples were used, and could not be checked against the present model.</summary>
    StoredSamplesUnchecked,

    /// <summary>The model changed during the run and that was accepted, so the estimate mixes two models.</summary>
    ModelChanged,

    /// <summary>
    /// Some of <see cref="MlmcOptions.EarlierSolves"/> are not used, or do not count towards the error.
    /// </summary>
    EarlierSolvesUnused,
}
