namespace HpMlmc.Galerkin;

/// <summary>The stable time steps of a scheme at some degree.</summary>
internal sealed class StepLimits(RungeKuttaScheme scheme, double courantNumber, int degree)
{
    // For the degrees from 1 on. They are measured: see the benchmarks' command "steps".
    private static readonly double[] ConvectiveLimits = [2.04, 1.76, 1.54, 1.37, 1.24, 1.13, 1.04, 0.97, 0.91, 0.85];
    private static readonly double[] ViscousLimits = [1.12, 0.76, 0.55, 0.41, 0.32, 0.25, 0.20, 0.17, 0.14, 0.12];

    /// <summary>A strong sponge is stiff, and adds to the damping of the shortest waves.</summary>
    public double SpongeStep(double damping) => 0.5 * scheme.ViscousFactor / damping;

    /// <summary>The time step, given the largest convective and viscous sums over all elements.</summary>
    public double Step(double convective, double viscous)
    {
        int q = Math.Max(degree, 1);
        return courantNumber
            * Math.Min(
                scheme.ConvectiveFactor * ConvectiveLimits[q - 1] / ((2 * q + 1) * convective),
                scheme.ViscousFactor * 1.853 * ViscousLimits[q - 1] / ((2 * q + 1) * (2 * q + 1) * viscous)
            );
    }

    /// <summary>
    /// The factors that turn the sums of an element of another degree into those for <see cref="Step"/>.
    /// </summary>
    public (double Convective, double Viscous) Stiffness(int other)
    {
        var own = new StepLimits(scheme, courantNumber, other);
        return (Step(1, 0) / own.Step(1, 0), Step(0, 1) / own.Step(0, 1));
    }
}
