namespace HpMlmc.Galerkin.Tests;

/// <summary>A slow flow through a channel of 2 by 1 widths, against Poiseuille's solution.</summary>
public class DuctTests
{
    // In units of the width, the density and the speed of sound.
    private const double Viscosity = 0.01,
        PeakSpeed = 0.02;

    // The drop of the pressure, which the friction balances. The gas speeds up as it expands, which adds 0.2%.
    private const double Incompressible = 16 * Viscosity * PeakSpeed,
        Drop = Incompressible * (1 + 1.4 * Incompressible / 2);

    [TestCase(FlowPrecision.Double, 1, 1, 0)]
    [TestCase(FlowPrecision.Double, 0.001, 340, 2)]
    [TestCase(FlowPrecision.Single, 0.001, 340, 2)]
    public void SteadyFlowHasPoiseuillesFriction(FlowPrecision precision, double width, double sound, double angle)
    {
        var (solver, problem) = Channel(degree: 3, precision, width, sound, angle);
        var solution = solver.Solve(problem, SolveOptions.Until(Settling.OfForce("walls", 1e-4)));
        var force = solution.ForceOn("walls");
        double friction = (force.X1 * Math.Cos(angle) + force.X2 * Math.Sin(angle)) / (width * sound * sound);
        Assert.That(solution.Settled);
        Assert.That(friction, Is.EqualTo(Drop).Within(0.05).Percent);
    }

    // With PressureOutflow, a disturbance at the outlet would have swamped this flow.
    [Test]
    public void HighDegreeStaysStableInTime()
    {
        var (solver, problem) = Channel(degree: 6, FlowPrecision.Double, width: 1, sound: 1, angle: 0);
        var solution = solver.Solve(problem, new() { EndTime = 150 });
        double drop = problem.Gas.Pressure(solution.At(new(0, 0.5))) - problem.Gas.Pressure(solution.At(new(2, 0.5)));
        Assert.That(drop, Is.EqualTo(Drop).Within(0.05).Percent);
    }

    [Test]
    public void InsulatedChannelTakesTheInletsTemperature()
    {
        var (solver, problem) = Channel(degree: 2, FlowPrecision.Double, width: 1, sound: 1, angle: 0);
        double hot = 1.5 * problem.Gas.Temperature(problem.InitialState(default));
        problem.Boundaries["in"] = BoundaryCondition.DuctInlet(hot, _ => (PeakSpeed, 0));
        problem.Boundaries["walls"] = BoundaryCondition.SlipWall;
        var leaving = solver.Solve(problem, SolveOptions.Until(Settling.OfResidual(1e-10))).At(new(2, 0.5));
        Assert.That(problem.Gas.Temperature(leaving), Is.EqualTo(hot).Within(0.01).Percent);
        Assert.That(leaving.Velocity1, Is.EqualTo(PeakSpeed).Within(0.01).Percent);
    }

    private static (FlowSolver, FlowProblem) Channel(
        int degree,
        FlowPrecision precision,
        double width,
        double sound,
        double angle
    )
    {
        var (sin, cos) = Math.SinCos(angle);
        var mesh = Mesh.Block(GridLines.Uniform(0, 2, 3), GridLines.Uniform(0, 1, 2), "in", "out", "walls", "walls")
            .Transform(x => new(width * (cos * x.X1 - sin * x.X2), width * (sin * x.X1 + cos * x.X2)), 1);
        var gas = new Gas { Viscosity = Viscosity * width * sound, GasConstant = 287 };
        var rest = gas.StateOf(1, 0, 0, sound * sound / gas.HeatCapacityRatio);
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => rest,
            Boundaries =
            {
                ["in"] = BoundaryCondition.DuctInlet(gas.Temperature(rest), x =>
                {
                    double height = (cos * x.X2 - sin * x.X1) / width;
                    double speed = 4 * PeakSpeed * sound * height * (1 - height);
                    return (cos * speed, sin * speed);
                }),
                ["out"] = BoundaryCondition.DuctOutlet(gas.Pressure(rest)),
                ["walls"] = BoundaryCondition.IsothermalWall(gas.Temperature(rest)),
            },
        };
        return (new(new(mesh, degree) { Precision = precision }), problem);
    }
}
