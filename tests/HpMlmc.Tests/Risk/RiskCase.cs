using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Risk;

/// <summary>Statistics of a model whose exact values are known.</summary>
/// <param name="Exact">The exact value of each estimate that the statistic gives.</param>
public sealed record RiskCase(
    string Name,
    RiskCase.Problem Of,
    Func<Tolerance, Statistic> Ask,
    double Tolerance,
    params double[] Exact
)
{
    private static readonly RandomInputs Xzu = new()
    {
        { "x", new Normal(0, 1) },
        { "z", new Normal(0, 1) },
        { "u", new ContinuousUniform(0, 1) },
    };

    private static readonly Problem Shifted = new(Xzu, (l, y) => y["x"] + 0.3 * Math.ScaleB(1 + y["z"], -l));

    private static readonly Problem Decay = new(Xzu, (l, y) =>
        (1 + 0.1 * y["x"]) * Math.Pow(1 - (0.5 + y["u"]) / (4 << l), 4 << l)
    );

    // Zero in half of all samples.
    private static readonly Problem Payoff = new(Xzu, (l, y) =>
        Math.Max(y["x"] + 0.3 * Math.ScaleB(1 + y["z"], -l), 0)
    );

    // The same, but the atom moves with the level.
    private static readonly Problem MovingAtom = new(Xzu, (l, y) => Math.Max(y["x"], 0) + Math.ScaleB(0.3, -l));

    // The coarse levels' error is far larger than the scatter, so they never reach where the exact values lie.
    private static readonly Problem Narrow = new(Xzu, (l, y) => 1 + 0.02 * y["x"] - Math.ScaleB(0.3, -2 * l));

    // The coarse levels have the right centre and too little scatter.
    private static readonly Problem Damped = new(Xzu, (l, y) => y["x"] * (1 - 0.95 * Math.Pow(0.6, l)));

    /// <summary>
    /// Ishigami's function, with an error of second order that depends on every input but the fourth.
    /// </summary>
    public static Problem Ishigami { get; } =
        new(
            new RandomInputs
            {
                { "x1", Angle },
                { "x2", Angle },
                { "x3", Angle },
                { "idle", Angle },
            },
            (l, y) =>
                y.Values is [var x1, var x2, var x3, _] && Math.ScaleB(1, -2 * l) is var h2
                    ? (1 + 0.4 * h2) * Math.Sin(x1)
                        + 7 * Math.Pow(Math.Sin(x2 * (1 - 0.1 * h2)), 2)
                        + 0.1 * Math.Pow(x3, 4) * Math.Sin(x1)
                        + h2 * x3
                    : double.NaN
        );

    /// <summary>The elliptic problem's exact values are by quadrature over its closed form.</summary>
    public static IEnumerable<RiskCase> All =>
        [
            Elliptic("P(Q > 20)", t => Statistic.ProbabilityAbove(20, t), 1e-3, 0.01597462),
            Elliptic("P(Q > 40)", t => Statistic.ProbabilityAbove(40, t), 1e-4, 7.243728e-4).Rare(),
            Elliptic("quantile 0.5", t => Statistic.Quantile(0.5, t), 0.01543189, 1.543189),
            Elliptic("quantile 0.95", t => Statistic.Quantile(0.95, t), 0.1315824, 13.15824),
            Elliptic("quantile 0.99", t => Statistic.Quantile(0.99, t), 0.2291169, 22.91169).Rare(),
            Elliptic("CVaR 0.95", t => Statistic.Cvar(0.95, t), 0.1924878, 19.24878),
            Elliptic("CVaR 0.99", t => Statistic.Cvar(0.99, t), 0.2936276, 29.36276),
            new("1 in 100", Shifted, t => Statistic.ProbabilityAbove(Normal.InvCDF(0, 1, 0.99), t), 1e-3, 0.01),
            new RiskCase(
                "1 in 1,000",
                Shifted,
                t => Statistic.ProbabilityAbove(Normal.InvCDF(0, 1, 0.999), t),
                2e-4,
                0.001
            ).Rare(),
            new("exceedance", Decay, t => Statistic.ProbabilityAbove(0.7, t), 5e-4, 0.002238),
            new("lower tail", Shifted, t => Statistic.ProbabilityBelow(Normal.InvCDF(0, 1, 0.05), t), 4e-3, 0.05),
            new("quantile on an atom", Payoff, t => Statistic.Quantile(0.3, t), 0.01, 0),
            new("quantile above an atom", Payoff, t => Statistic.Quantile(0.55, t), 0.03, Normal.InvCDF(0, 1, 0.55)),
            new("quantile on a moving atom", MovingAtom, t => Statistic.Quantile(0.3, t), 0.01, 0),
            new("CVaR from an atom", Payoff, t => Statistic.Cvar(0.3, t), 0.02, 1 / Math.Sqrt(2 * Math.PI) / 0.7),
            new("probability at an atom", Payoff, t => Statistic.ProbabilityAbove(0, t), 0.02, 0.5),
            new(
                "probability past the coarse levels",
                Narrow,
                t => Statistic.ProbabilityAbove(1.03, t),
                0.015,
                Normal.CDF(0, 1, -1.5)
            ),
            new(
                "CVaR past the coarse levels",
                Narrow,
                t => Statistic.Cvar(0.95, t),
                0.003,
                1 + 0.02 * Normal.PDF(0, 1, Normal.InvCDF(0, 1, 0.95)) / 0.05
            ),
            new(
                "probability of a damped tail",
                Damped,
                t => Statistic.ProbabilityAbove(2, t),
                0.008,
                Normal.CDF(0, 1, -2)
            ),
            Elliptic("Sobol′ indices", Statistic.SobolIndices, 0.01, 0.00575, 0.98275, 0.01725, 0.99425),
            new(
                "Ishigami",
                Ishigami,
                Statistic.SobolIndices,
                0.01,
                0.3139052,
                0.4424111,
                0,
                0,
                0.5575889,
                0.4424111,
                0.2436837,
                0
            ),
        ];

    /// <summary>Whether a single run takes millions of samples.</summary>
    public bool IsRare { get; private init; }

    private static ContinuousUniform Angle => new(-Math.PI, Math.PI);

    public Task<MlmcResult> RunAsync(
        long seed,
        double looser = 1,
        SamplingMethod sampling = SamplingMethod.MonteCarlo
    ) =>
        Mlmc.EstimateAsync(
            Of.Model,
            new()
            {
                Statistics = [Ask(looser * Tolerance)],
                Seed = seed,
                WorkPerLevel = EllipticProblem.Work,
                Sampling = sampling,
                Threads = 1,
                // The damped tail converges so slowly that it can need more than a function's 12 levels.
                MaxLevels = 16,
            }
        );

    public override string ToString() => Name;

    private RiskCase Rare() => this with { IsRare = true };

    private static RiskCase Elliptic(
        string name,
        Func<Tolerance, Statistic> ask,
        double tolerance,
        params double[] exact
    ) => new($"elliptic {name}", new(Problems.Inputs, Problems.Solve), ask, tolerance, exact);

    /// <summary>A model whose work doubles from level to level.</summary>
    public sealed record Problem(RandomInputs Inputs, Func<int, InputSample, double> Solve)
    {
        public MlmcModel Model => MlmcModel.Create(Inputs, Solve);
    }
}
