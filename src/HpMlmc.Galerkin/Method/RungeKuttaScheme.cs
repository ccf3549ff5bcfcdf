using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>
/// An explicit Runge–Kutta scheme. Those of order 3 and 4 are low-storage: stage i sets k = aᵢ·k + R(U), then
/// U += bᵢ·Δt·k. Those of higher order keep the rate of every stage.
/// </summary>
public sealed partial class RungeKuttaScheme
{
    private const int MaxStages = Kernels.Parameter.MaxStages;

    private static readonly RungeKuttaScheme[] FewerRepeats =
    [
        .. Enumerable.Range(1, PairedStages.Repeats - 1).Select(repeats => new RungeKuttaScheme(repeats)),
    ];

    /// <summary>Makes a low-storage scheme from its table. The stages' times follow from it.</summary>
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
            throw new ArgumentException(
                $"A scheme has as many a as b, 1 to {MaxStages} of each, and its first a is 0."
            );
        }

        EarlierWeights = [.. A.Select(_ => Array.Empty<double>())];

        // The times are what the scheme makes of dt/dt = 1.
        Times = new double[A.Length];
        double time = 0,
            rate = 0;
        for (int i = 0; i < A.Length; i++)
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

    // Each stage has a register of its own, and moves the state from one row of the table to the next.
    private RungeKuttaScheme(double[][] butcher, double convectiveFactor, double viscousFactor)
    {
        double[] Change(double[] row, int i) =>
            [.. row.Select((weight, j) => j < i ? weight - butcher[i - 1][j] : weight)];

        double[][] changes = [.. butcher.Select(Change)];
        (A, B) = (new double[butcher.Length], [.. changes.Select(change => change[^1])]);
        EarlierWeights = [.. changes.Select(change => change[..^1])];
        Times = [0, .. butcher[..^1].Select(row => row.Sum())];
        (ConvectiveFactor, ViscousFactor) = (convectiveFactor, viscousFactor);
    }

    private RungeKuttaScheme(int repeats)
    {
        (A, IsMultirate) = (new double[repeats * PairedStages.Most], true);
        (B, EarlierWeights) = ([.. A.Select(_ => 1.0 / repeats)], [.. A.Select(_ => Array.Empty<double>())]);
        Times = [.. A.Select((_, i) => (i / PairedStages.Most + (i % PairedStages.Most > 0 ? 0.5 : 0)) / repeats)];
        ConvectiveFactor = ViscousFactor = repeats * PairedStages.Factor;
    }

    /// <summary>The number of stages in a step.</summary>
    public int Stages => A.Length;

    internal double[] A { get; }

    internal double[] B { get; }

    /// <summary>For each stage, the weights of the registers before its own in the change of the state.</summary>
    internal double[][] EarlierWeights { get; }

    /// <summary>The number of rates that are held at each node.</summary>
    internal int Registers => 1 + (IsMultirate ? PairedStages.LaterRate : EarlierWeights[^1].Length);

    /// <summary>Whether it consists of <see cref="PairedStages"/>.</summary>
    internal bool IsMultirate { get; }

    /// <summary>Each stage's time, as a share of the step.</summary>
    internal double[] Times { get; }

    internal double ConvectiveFactor { get; }

    internal double ViscousFactor { get; }

    /// <summary>Whether a short gap to a sample time is closed by the default scheme, which has fewer stages.</summary>
    internal bool HasLongSteps { get; private init; }

    /// <summary>The multirate scheme with the fewest repeats that cover a share of its stable step.</summary>
    internal static RungeKuttaScheme MultirateFor(double share) =>
        share * PairedStages.Repeats < FewerRepeats.Length
            ? FewerRepeats[(int)(share * PairedStages.Repeats)]
            : Multirate;
}
