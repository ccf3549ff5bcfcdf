using HpMlmc.Models;

namespace HpMlmc.Options;

/// <summary>What a weighted group multiplies its coarse values by. Once it has samples, they never change.</summary>
/// <param name="Level">The group's finer level.</param>
/// <param name="Coarse">Its coarser level.</param>
/// <param name="Values">The weight for each quantity.</param>
internal sealed record GroupWeights(int Level, int Coarse, double[] Values)
{
    public Group Group => Group.Weighted(Level, Coarse);
}
