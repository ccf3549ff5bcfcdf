using MathNet.Numerics.RootFinding;
using static System.Math;

namespace HpMlmc.Galerkin.Tests;

/// <summary>Two states (ρ, v₁, p) that meet in a tube on (0, 1), and the exact density, vacuum included.</summary>
internal sealed record RiemannProblem(
    double Kappa,
    (double Rho, double V, double P) Left,
    (double Rho, double V, double P) Right,
    double Place,
    double EndTime
)
{
    public static RiemannProblem Named(string name) =>
        name switch
        {
            "Noh" => new(5.0 / 3, (1, 1, 1e-6), (1, -1, 1e-6), 0.5, 0.6),
            "LeBlanc" => new(5.0 / 3, (1, 0, 2.0 / 30), (1e-3, 0, 2e-10 / 3), 1.0 / 3, 2.0 / 3),
            "parting" => new(5.0 / 3, (1, -3.5, 0.4), (1, 3.5, 0.4), 0.5, 0.08),
            "contact" => new(1.4, (1, 0, 1), (0.1, 0, 1), 0.505, 1),
            _ => new(1.4, (1, 0, 1), (0.125, 0, 0.1), 0.5, 0.2),
        };

    public FlowSolution Solve(int elements, int degree, ShockCapturing capturing, CancellationToken token = default)
    {
        var gas = new Gas { HeatCapacityRatio = Kappa };
        State Initial(Point x) =>
            (x.X1 < Place ? Left : Right) is var (rho, v, p) ? gas.StateOf(rho, v, 0, p) : default;
        var tube = Mesh.Block(
                GridLines.Uniform(0, 1, elements),
                GridLines.Uniform(0, 1, 1),
                "end",
                "end",
                "bottom",
                "top"
            )
            .WithPeriodic("bottom", "top");
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = Initial,
            Boundaries = { ["end"] = BoundaryCondition.Dirichlet(Initial) },
        };
        return new FlowSolver(new(tube, degree) { ShockCapturing = capturing }).Solve(
            problem,
            new() { EndTime = EndTime },
            null,
            token
        );
    }

    public double L1Error(FlowSolution solution) =>
        solution.Integrate((x, state) => Abs(state.Density - Density(x.X1)));

    // The right wave is the mirror image of a left one.
    public double Density(double x) =>
        (x - Place) / EndTime is var speed && speed < Left.V - Loss(Left, Middle)
            ? InLeftWave(Left, speed)
            : InLeftWave(Right with { V = -Right.V }, -speed);

    /// <summary>The pressure between the waves, which is 0 in a vacuum.</summary>
    private double Middle =>
        (_middle ??= Gap(0) >= 0 ? 0 : Bisection.FindRoot(Gap, 0, 100, accuracy: 1e-13, maxIterations: 200));

    private double? _middle;

    private double Gap(double p) => Loss(Left, p) + Loss(Right, p) + Right.V - Left.V;

    // By how much a wave that takes a state to some pressure slows it.
    private double Loss((double Rho, double V, double P) side, double p) =>
        p > side.P
            ? (p - side.P) * Sqrt(2 / (side.Rho * ((Kappa + 1) * p + (Kappa - 1) * side.P)))
            : 2 * Sqrt(Kappa * side.P / side.Rho) / (Kappa - 1) * (Pow(p / side.P, (Kappa - 1) / (2 * Kappa)) - 1);

    private double InLeftWave((double Rho, double V, double P) side, double speed)
    {
        if (Middle > side.P)
        {
            double behind =
                side.Rho
                * ((Kappa + 1) * Middle + (Kappa - 1) * side.P)
                / ((Kappa - 1) * Middle + (Kappa + 1) * side.P);
            return speed < side.V - (Middle - side.P) / (side.Rho * Loss(side, Middle)) ? side.Rho : behind;
        }

        double sound = (2 + (Kappa - 1) * (side.V - speed) / Sqrt(Kappa * side.P / side.Rho)) / (Kappa + 1);
        return side.Rho * Pow(Clamp(sound, Pow(Middle / side.P, (Kappa - 1) / (2 * Kappa)), 1), 2 / (Kappa - 1));
    }
}
