namespace HpMlmc.Driver;

/// <summary>What a result says of stored samples that are not known to come from the present model.</summary>
internal static class ResumeWarnings
{
    public static MlmcWarning ModelChanged() =>
        new()
        {
            Kind = WarningKind.ModelChanged,
            Message =
                "The model has changed since some samples were stored, and the change was accepted. The estimate "
                + "mixes both models, and its error does not count their difference. Overwrite the run to be rid of "
                + "that.",
        };

    public static MlmcWarning RevisionUnchecked(int level) =>
        Unchecked(
            level,
            $"The solver has changed since samples of level {level} were stored, and none could be checked by solving "
                + "it again. If its results have changed too"
        );

    public static MlmcWarning RepeatUnfinished(int level) =>
        Unchecked(
            level,
            $"Stored samples of level {level} are unchecked, since solving one again failed or was interrupted. If "
                + "the model has changed since they were stored"
        );

    public static MlmcWarning SmallQuantityUnchecked(int level) =>
        Unchecked(
            level,
            $"An earlier release stored one check of all quantities of level {level}, in which a change of the "
                + "smallest would not show. If the model has changed since"
        );

    public static MlmcWarning NothingChecked(bool hasRevision) =>
        Unchecked(
            level: null,
            "Stored samples were used, and none was checked by solving it again. "
                + (hasRevision ? "The solver's revision is the same, but if anything else" : "If anything")
                + " in the model has changed since"
        );

    private static MlmcWarning Unchecked(int? level, string doubt) =>
        new()
        {
            Kind = WarningKind.StoredSamplesUnchecked,
            Level = level,
            Message = $"{doubt}, the estimate is stale: overwrite the run.",
        };
}
