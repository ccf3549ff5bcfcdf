using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>A low-storage Runge–Kutta scheme. Stage i sets k = aᵢ·k + R(U), then U += bᵢ·Δt·k.</summary>
public sealed class RungeKuttaScheme
{
    private const int MaxStages = 32;

    /// <summary>Makes a scheme from its table. The stages' times follow from it.</summary>
    /// <param name="a">The aᵢ of 1 to 32 stages. The first is 0.</param>
    /// <param name="b">The bᵢ.</param>
    /// <param name="convectiveFactor">Its stable step for convection, over that of <see cref="FourthOrder"/>.</param>
    /// <param name="viscousFactor">Its stable step for diffusion, over that of <see cref="FourthOrder"/>.</param>
    /// <exception cref="ArgumentException">The table is malformed, or its weights do not sum to 1.</exception>
    public RungeKuttaScheme(IEnumerable<double> a, IEnumerable<double> b, double convectiveFactor, double viscousFactor)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        (A, B) = ([.. a.Take(MaxStages + 1)], [.. b.Take(MaxStages + 1)]);
        ConvectiveFactor = Require.Above(0, convectiveFactor, nameof(convectiveFactor));
        ViscousFactor = Require.Above(0, viscousFactor, nameof(viscousFactor));
        if (A.Length != B.Length || A.Length > MaxStages || A is not [0, ..])
        {
            throw new ArgumentException($"A scheme has as many a as b, 1 to {MaxStages} of each, and its first a is 0.");
        }

        // The times are what the scheme makes of dt/dt = 1.
        Times = new double[A.Length];
        double time = 0, rate = 0;
        for (var i = 0; i < A.Length; i++)
        {
            Times[i] = time;
            rate = A[i] * rate + 1;
            time += B[i] * rate;
        }

        if (!(Math.Abs(time - 1) < 1e-6))
        {
            throw new ArgumentException(Invariant($"The scheme is not consistent: its weights sum to {time}, not 1."));
        }
    }

    /// <summary>Williamson's scheme of order 3, with three stages.</summary>
    public static RungeKuttaScheme ThirdOrder { get; } = new([0, -5.0 / 9, -153.0 / 128], [1.0 / 3, 15.0 / 16, 8.0 / 15], 0.54, 0.54);

    /// <summary>Carpenter and Kennedy's scheme of order 4, with five stages.</summary>
    public static RungeKuttaScheme FourthOrder { get; } = new(
        [0, -567301805773.0 / 1357537059087, -2404267990393.0 / 2016746695238, -3550918686646.0 / 2091501179385, -1275806237668.0 / 842570457699],
        [
            1432997174477.0 / 9575080441755, 5161836677717.0 / 13612068292357, 1720146321549.0 / 2090206949498,
            3134564353537.0 / 4481467310338, 2277821191437.0 / 14882151754819,
        ],
        1,
        1);

    /// <summary>The number of stages in a step.</summary>
    public int Stages => A.Length;

    internal double[] A { get; }

    internal double[] B { get; }

    /// <summary>Each stage's time, as a share of the step.</summary>
    internal double[] Times { get; }

    internal double ConvectiveFactor { get; }

    internal double ViscousFactor { get; }
}
