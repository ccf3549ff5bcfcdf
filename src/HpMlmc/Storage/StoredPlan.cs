using System.Text.Json;
using System.Text.Json.Serialization;
using HpMlmc.Designs.Fit;
using HpMlmc.Designs.Sobol;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Sampling;

namespace HpMlmc.Storage;

/// <summary>An iteration's plan as the files hold it.</summary>
/// <param name="Settings">The options that shaped it.</param>
/// <param name="Counts">The counts for the history.</param>
/// <param name="Reason">Why it was made.</param>
/// <param name="Groups">What each group will have, from format 3 on.</param>
/// <param name="Targets">What each level will have, in formats 1 and 2.</param>
/// <param name="Frozen">What it freezes, from format 3 on.</param>
internal sealed record StoredPlan(
    string Settings,
    IReadOnlyList<LevelPlan> Counts,
    string? Reason = null,
    StoredPlan.GroupEntry[]? Groups = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] StoredPlan.LevelEntry[]? Targets = null,
    Frozen? Frozen = null
)
{
    private static StoredPlan Of(PlannedIteration plan) =>
        new(
            plan.Settings,
            plan.Counts,
            plan.Reason,
            [.. plan.Targets.Select(target => EntryOf(plan, target.Key))],
            Frozen: plan.Frozen
        );

    private static GroupEntry EntryOf(PlannedIteration plan, Group group) =>
        new(
            group.Level,
            group.Rank,
            [
                .. plan.Targets[group]
                    .Each()
                    .Select(one => new[] { one.Design, one.Extent.Copies, (long)one.Extent.Points }),
            ]
        );

    private PlannedIteration ToPlan()
    {
        var entries = (
            Groups ?? [.. Targets!.SelectMany((target, level) => target.Groups(level, rank: 0))]
        ).ToDictionary(entry => Group.OfRank(entry.Level, entry.Rank));
        return new(Settings, entries.ToDictionary(entry => entry.Key, entry => entry.Value.ToCounts()), Counts)
        {
            Reason = Reason,
            Frozen = Frozen ?? Frozen.Nothing,
        };
    }

    /// <summary>A group, with the id, the copies and the points of each design.</summary>
    internal sealed record GroupEntry(int Level, int Rank, long[][] Designs)
    {
        public SampleCounts ToCounts() =>
            SampleCounts.Of(Designs.Select(one => ((int)one[0], new Extent(one[2], (int)one[1]))));
    }

    /// <summary>A level's correction, and the level alone if it has been a base.</summary>
    internal sealed record LevelEntry(
        long Plain,
        int Replicates = 0,
        long Points = 0,
        long FitPoints = 0,
        LevelEntry? Alone = null
    )
    {
        public IEnumerable<GroupEntry> Groups(int level, int rank) =>
            [
                new(
                    level,
                    rank,
                    [
                        [IInputDesign.Independent, 1, Plain],
                        [SobolDesign.Number, Replicates, Points],
                        [PolynomialDesign.Number, 1, FitPoints],
                    ]
                ),
                .. Alone?.Groups(level, Group.Alone(level).Rank) ?? [],
            ];
    }

    internal sealed class Json : JsonConverter<PlannedIteration>
    {
        public override PlannedIteration Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => JsonSerializer.Deserialize(ref reader, StorageJson.Default.StoredPlan)!.ToPlan();

        public override void Write(Utf8JsonWriter writer, PlannedIteration value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, Of(value), StorageJson.Default.StoredPlan);
    }
}
