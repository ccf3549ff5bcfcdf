namespace HpMlmc.Sampling;

/// <summary>What came of computing finished samples again, and for which quantities.</summary>
/// <param name="Outcome">How the values compare.</param>
/// <param name="Changed">The quantities that differ, if it is known which.</param>
internal sealed record RepeatFinding(RepeatOutcome Outcome, IReadOnlyList<string>? Changed = null)
{
    /// <summary>What a model that differs gives, for a message.</summary>
    public string Difference(int level) =>
        $"other values for stored samples of level {level}"
        + Changed switch
        {
            [var only] => $", in the quantity '{only}'",
            [_, ..] => $", in the quantities '{string.Join("', '", Changed)}'",
            _ => "",
        };
}
