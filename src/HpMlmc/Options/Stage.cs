using System.Text.Json.Serialization;
using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.Options;

/// <summary>
/// The law that some of a group's fit points are drawn from. A plan freezes it before they are solved.
/// </summary>
/// <param name="Level">The group's level.</param>
/// <param name="Rank">The group's rank.</param>
/// <param name="Start">The index of the first of the points.</param>
/// <param name="End">The index after the last.</param>
/// <param name="Parts">The parts of the law.</param>
internal sealed record Stage(int Level, int Rank, long Start, long End, NormalPart[] Parts)
{
    [JsonIgnore]
    public Group Group => Group.OfRank(Level, Rank);

    [JsonIgnore]
    public NormalMixture Law => field ??= new(Parts);
}
