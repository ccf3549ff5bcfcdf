using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>A level's next target, with the optimal count behind it if one was estimated.</summary>
internal sealed record Allocation(LevelTarget Target, SampleSize? Size = null);
