using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>A <see cref="LevelTarget"/> while it is searched for. A projection may need more samples than a long holds.</summary>
internal readonly record struct QuasiCounts(double Plain, int Replicates, double Points)
{
    public double Total => Plain + (Replicates * Points);

    public static QuasiCounts Of(LevelTarget target) => new(target.Plain, target.Replicates, target.Points);

    public LevelTarget ToTarget() => new(SampleSizeOptimizer.Whole(Plain), Replicates, SampleSizeOptimizer.Whole(Points));
}
