using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Honesty;

/// <summary>Six mesh hierarchies and four lists of models, written without sight of the estimator.</summary>
internal static class FreshHierarchies
{
    public static IReadOnlyList<Hierarchy> All { get; } =
    [
        // The corrections grow up to level 4. The mean is that of 1 / (1 - exp(-p)) for p uniform on (20, 40).
        new(
            "boundary layer",
            BoundaryLayer,
            Mean: 1 + Math.Log((1 - Math.Exp(-40)) / (1 - Math.Exp(-20))) / 20,
            Tolerance: 0.06,
            CostRatio: 2
        ),
        // The order falls from 2 to 1/2. The limit is lognormal, with mean exp(0.2^2 / 2).
        new("cracked plate", CrackedPlate, Mean: Math.Exp(0.02), Tolerance: 0.012, CostRatio: 3),
        // Levels 1 and 2 mostly agree, and both are off. The mean is that of 0.4 / t for t uniform on (0.38, 0.41).
        new("voxel wall", VoxelWall, Mean: 0.4 * Math.Log(0.41 / 0.38) / 0.03, Tolerance: 0.012, CostRatio: 8),
        // Half of the corrections are zero, the rest skewed. The limit is the peak, with mean exp(0.2^2 / 2).
        new("resonance sweep", ResonanceSweep, Mean: Math.Exp(0.02), Tolerance: 0.025, CostRatio: 2),
        // A jump into a long tail that level 0 seldom reaches. The mean is a partial moment of a lognormal stress.
        new(
            "fatigue damage",
            FatigueDamage,
            Mean: Math.Exp(0.5) / Math.Pow(1.25, 5) * Phi(1 - Math.Log(1.25) / 0.2),
            Tolerance: 0.03,
            CostRatio: 6
        ),
        // A few parts jump, each on a level of its own. In the limit 4% of them are hotter by 1.5.
        new("solder void", SolderVoid, Mean: 1 + 0.04 * 1.5, Tolerance: 0.02, CostRatio: 4),
        // Another unit and sign. With E d^k = exp(0.025 k^2), the mean is that of 12.7 d (1.06 + 0.04 u) - 0.5 d^2.
        new(
            "handbook beam",
            HandbookBeam,
            Mean: 12.7 * 1.08 * Math.Exp(0.025) - 0.5 * Math.Exp(0.1),
            Tolerance: 0.1,
            CostRatio: 1
        )
        {
            Models = 3,
            Work = Costs(1, 25, 800),
        },
        // Another scale, and two useless models in between. The last is a polynomial with mean 60 + 0.8 + 3 / 3.
        new("heat sink", HeatSink, Mean: 61.8, Tolerance: 0.5, CostRatio: 1)
        {
            Models = 5,
            Work = Costs(1, 4, 15, 60, 1500),
        },
        // The models are equal on 97.4% of the inputs. The mean is the sum of two partial lognormal moments.
        new(
            "pipe transition",
            PipeTransition,
            Mean: FlowMoment(1, -1) + 0.316 / 64 * Math.Pow(1500, 0.75) * FlowMoment(1.75, 1),
            Tolerance: 0.015,
            CostRatio: 1
        )
        {
            Models = 2,
            Work = Costs(1, 300),
        },
        // The cheap models seem to converge, but only the last stalls. The mean is 0.8 less Bachelier's formula for
        // the angle beyond the stall, which is normal with mean -4 and variance 7.25.
        new(
            "wing stall",
            WingStall,
            Mean: 0.8 - 0.3 * (7.25 * Normal.PDF(0, Math.Sqrt(7.25), 4) - 4 * Phi(-4 / Math.Sqrt(7.25))),
            Tolerance: 0.014,
            CostRatio: 1
        )
        {
            Models = 4,
            Work = Costs(1, 6, 50, 3000),
        },
    ];

    private static double Step(int level) => Math.Pow(2, -level);

    private static double Phi(double t) => Normal.CDF(0, 1, t);

    private static Func<int, double> Costs(params double[] costs) => level => costs[Math.Min(level, costs.Length - 1)];

    // The mean of exp(0.22 x)^power over the turbulent inputs (side 1) or the laminar ones (side -1).
    private static double FlowMoment(double power, int side)
    {
        double s = 0.22 * power;
        return Math.Exp(s * s / 2) * Phi(side * (s - Math.Log(2300.0 / 1500) / 0.22));
    }

    // The wall gradient of upwind convection and diffusion, over the Peclet number.
    private static double BoundaryLayer(int level, double x, double z, double u)
    {
        double n = 2 / Step(level);
        double r = 1 + (20 + 20 * u) / n;
        return (1 + 0.25 * x) / (r * (1 - Math.Pow(r, -n)));
    }

    // The error of the bulk hides that of the crack tip on the first levels.
    private static double CrackedPlate(int level, double x, double z, double u)
    {
        double h = Step(level);
        return Math.Exp(0.2 * x) * (1 - 0.45 * h * h * (1 + 0.2 * z) - 0.06 * Math.Sqrt(h) * (0.5 + u));
    }

    // The stress in a wall whose thickness is rounded to whole cells.
    private static double VoxelWall(int level, double x, double z, double u)
    {
        double n = 4 / Step(level);
        return (1 + 0.1 * x) * 0.4 * n / Math.Round((0.38 + 0.03 * u) * n);
    }

    // The largest response on nested grids of frequencies, with the resonance anywhere in the band.
    private static double ResonanceSweep(int level, double x, double z, double u)
    {
        double n = 4 / Step(level);
        double detuning = (u - Math.Round(u * n) / n) / (0.03 * Math.Exp(0.5 * z));
        return Math.Exp(0.2 * x) / Math.Sqrt(1 + detuning * detuning);
    }

    // Basquin's law above an endurance limit, with a notch stress that coarse meshes put too low.
    private static double FatigueDamage(int level, double x, double z, double u)
    {
        double stress = Math.Exp(0.2 * x) * (1 - 0.25 * Math.Pow(Step(level), 1.3) * (0.5 + u));
        return stress > 1.25 ? Math.Pow(stress / 1.25, 5) : 0;
    }

    // A mesh sees a void once its cells are smaller than the void.
    private static double SolderVoid(int level, double x, double z, double u)
    {
        double h = Step(level);
        bool seen = u < 0.04 && h < 0.35 * Math.Exp(0.7 * z);
        return 1 + 0.25 * x + 0.06 * h * h * (1 + 0.3 * x) + (seen ? 1.5 : 0);
    }

    // A handbook deflection in inches upward, then a shear beam and a stiffening solid in millimetres downward.
    private static double HandbookBeam(int level, double x, double z, double u)
    {
        double d = Math.Exp(0.2 * x - 0.1 * z);
        return level switch
        {
            0 => -0.5 * d,
            1 => 12.7 * d * (1.02 + 0.03 * u),
            _ => 12.7 * d * (1.06 + 0.04 * u) - 0.5 * d * d,
        };
    }

    // A rule of thumb in Fahrenheit, a fit to the wrong input, a catalogue value, a network and the flow solver.
    private static double HeatSink(int level, double x, double z, double u) =>
        level switch
        {
            0 => 32 + 1.8 * (57 + 5.5 * x),
            1 => 61 + 4 * Math.Sin(12 * Math.PI * u),
            2 => 61,
            3 => 60.5 + 6 * x - 1.8 * z + 0.5 * x * x,
            _ => 60 + 6 * x - 2 * z + 0.8 * x * x + 0.5 * x * z + 3 * u * u,
        };

    // The pressure drop by Hagen and Poiseuille. The last model turns to Blasius above a Reynolds number of 2,300.
    private static double PipeTransition(int level, double x, double z, double u)
    {
        double flow = Math.Exp(0.22 * x);
        double reynolds = 1500 * flow;
        double excess = level > 0 && reynolds > 2300 ? 0.316 / 64 * Math.Pow(reynolds, 0.75) : 1;
        return (0.9 + 0.2 * u) * flow * excess;
    }

    // The lift by thin airfoil theory, a lifting line, panels and a viscous solver.
    private static double WingStall(int level, double x, double z, double u)
    {
        double angle = 8 + 2.5 * x;
        return level switch
        {
            0 => 0.11 * angle,
            1 => (0.1 + 0.004 * u) * angle,
            2 => (0.098 + 0.0045 * u) * angle,
            _ => (0.0975 + 0.005 * u) * angle - 0.3 * Math.Max(angle - (12 + z), 0),
        };
    }
}
