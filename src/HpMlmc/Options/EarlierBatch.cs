using System.Collections.Immutable;
using System.Text.Json.Serialization;
using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.Options;

/// <summary>Solves of one group from elsewhere, that were all drawn from one law.</summary>
/// <param name="Level">The group's level.</param>
/// <param name="Rank">The group's rank.</param>
/// <param name="Rows">The solves, as a run keeps them.</param>
/// <param name="Scores">Their places among the present inputs.</param>
/// <param name="Origin">How they were drawn, or null if that is unknown. They then only inform the fit.</param>
/// <param name="Weights">What their coarse values were multiplied by, or null for 1.</param>
internal sealed record EarlierBatch(
    int Level,
    int Rank,
    ImmutableArray<double>[] Rows,
    double[][] Scores,
    EarlierBatch.Drawing? Origin = null,
    double[]? Weights = null
)
{
    [JsonIgnore]
    public Group Group => Group.OfRank(Level, Rank);

    [JsonIgnore]
    public IPointLaw? Law => Origin?.Law;

    /// <summary>
    /// A law, the inputs that have changed since, and the points drawn, of which some may be impossible now.
    /// </summary>
    internal sealed record Drawing(NormalPart[] Parts, LawChange[] Changes, int Points)
    {
        [JsonIgnore]
        public IPointLaw Law => field ??= new MovedLaw(new(Parts), Changes);
    }
}
