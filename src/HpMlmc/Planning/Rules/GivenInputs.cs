using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Planning.Rules;

/// <summary>The one iteration of a run that only solves given inputs.</summary>
internal static class GivenInputs
{
    public static PlannedIteration Plan(Study study, Listing given)
    {
        var none = Enumerable
            .Range(0, given.Level + 1)
            .Select(level => (Group.Correction(level), new Allocation(SampleCounts.None)));
        var listed = (
            Group.Alone(given.Level),
            new Allocation(SampleCounts.None.With(ListedDesign.Number, new(given.Inputs.Length)))
        );
        return PlannedIteration.Of(study, [], [.. none, listed], "the given inputs") with
        {
            Settings = nameof(GivenInputs),
            Frozen = Frozen.Nothing with { Lists = [given] },
        };
    }

    /// <summary>Whether some stored plans are those of such a run.</summary>
    public static bool IsTable(IReadOnlyList<PlannedIteration> history) =>
        history is [{ Settings: nameof(GivenInputs) }, ..];

    public static Decision? End(Situation run) =>
        run.Study.Given is null ? null : new(StopReason.Pilot, "Every given input has had its turn.");
}
