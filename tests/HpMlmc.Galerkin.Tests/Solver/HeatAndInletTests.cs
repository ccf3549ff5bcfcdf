using MathNet.Numerics.RootFinding;

namespace HpMlmc.Galerkin.Tests;

/// <summary>Walls that heat or move in time, and the inlet from a reservoir.</summary>
public class HeatAndInletTests
{
    private static Mesh Channel(int rows, double height = 1) =>
        Mesh.Block(GridLines.Uniform(0, 1, 1), GridLines.Uniform(0, height, rows), "left", "right", "floor", "lid")
            .WithPeriodic("left", "right");

    private static double Conductivity(Gas gas) => gas.Viscosity * 3.5 * gas.GasConstant / gas.PrandtlNumber;

    // k·T″ = −μV², with −k·T′ = q on the floor and T = 1 at the lid.
    [TestCase(FlowPrecision.Double, 1e-5)]
    [TestCase(FlowPrecision.Single, 1e-4)]
    public void CouetteFlowWithAGivenHeatFlux(FlowPrecision precision, double within)
    {
        const double speed = 1.5,
            heat = 2;
        var gas = new Gas { Viscosity = 0.5, GasConstant = 9 };
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => gas.StateOf(3, 0, 0, 27),
            Boundaries =
            {
                ["floor"] = BoundaryCondition.WallWithHeatFlux((_, _) => heat),
                ["lid"] = BoundaryCondition.IsothermalWall(1, _ => (speed, 0)),
            },
        };
        var flow = new FlowSolver(new(Channel(4), 4) { Precision = precision }).Solve(problem, new() { EndTime = 30 });
        double friction = gas.Viscosity * speed * speed;
        Assert.That(
            gas.Temperature(flow.At(new(0.5, 0.3))),
            Is.EqualTo(1 + (0.7 * heat + 0.91 * friction / 2) / Conductivity(gas)).Within(within)
        );
        Assert.That(flow.HeatFrom("floor"), Is.EqualTo(heat).Within(within));
        Assert.That(flow.HeatFrom("lid"), Is.EqualTo(-heat - friction).Within(100 * within));
        Assert.That(flow.GradientsAt(new(0.5, 0.3)).Vorticity, Is.EqualTo(-speed).Within(10 * within));
    }

    // Stokes's second problem: v = V·exp(−y/δ)·cos(ωt − y/δ), with δ² = 2ν/ω.
    [Test]
    public void OscillatingWallMeetsStokessSolution()
    {
        const double speed = 0.01,
            depth = 0.1,
            omega = 2;
        var gas = new Gas { Viscosity = omega * depth * depth / 2 };
        static double Exact(double y, double t) => speed * Math.Exp(-y / depth) * Math.Cos(omega * t - y / depth);
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = x => gas.StateOf(1, Exact(x.X2, 0), 0, 1),
            Boundaries =
            {
                ["floor"] = BoundaryCondition.WallAtTemperature((_, _) => 1, (_, t) => (Exact(0, t), 0)),
                ["lid"] = BoundaryCondition.SlipWall,
            },
        };
        var flow = Flows.Solve(Channel(12, height: 1.2), 4, problem, 5);
        Assert.That(flow.L2Error(state => state.Velocity1, x => Exact(x.X2, 5)), Is.LessThan(1e-4 * speed));
    }

    // Conduction alone: T = 1 + ε·cos(2πx)·sinh(2π(1 − y))/sinh(2π).
    [Test]
    public void WallWhoseTemperatureVariesConductsAsLaplaceSays()
    {
        var gas = new Gas { Viscosity = 0.1 };
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => gas.StateOf(1, 0, 0, 1),
            Boundaries =
            {
                ["floor"] = BoundaryCondition.WallAtTemperature((x, _) => 1 + 0.01 * double.CosPi(2 * x.X1), null),
                ["lid"] = BoundaryCondition.IsothermalWall(1),
            },
        };
        var flow = new FlowSolver(new(Channel(1).Refine(4), 5)).Solve(
            problem,
            SolveOptions.Until(Settling.OfResidual(1e-11))
        );
        double most = 0.01 * Conductivity(gas) * Math.Tau / Math.Tanh(Math.Tau);
        Assert.That(
            flow.Along("floor").Select(point => point.HeatFlux),
            Is.EqualTo(flow.Along("floor").Select(point => most * double.CosPi(2 * point.Position.X1)))
                .Within(2e-3 * most)
        );
    }

    // A slow inlet drives a sound wave of the pressure ρ·c·v down the duct.
    [Test]
    public void VaryingInletSendsItsSound()
    {
        var (gas, duct) = (
            new Gas(),
            Mesh.Block(GridLines.Uniform(0, 2, 16), GridLines.Uniform(0, 1, 1), "in", "out", "wall", "wall")
        );
        static double Speed(double t) => 1e-4 * Math.Pow(double.SinPi(t), 4);
        var problem = new FlowProblem
        {
            InitialState = _ => gas.StateOf(1.4, 0, 0, 1),
            Boundaries =
            {
                ["in"] = BoundaryCondition.VaryingInlet((_, _) => 1 / 1.4, (_, t) => (Speed(t), 0)),
                ["out"] = BoundaryCondition.DuctOutlet(1),
                ["wall"] = BoundaryCondition.SlipWall,
            },
        };
        Assert.That(
            gas.Pressure(Flows.Solve(duct, 4, problem, 1.5).At(new(0.9, 0.5))) - 1,
            Is.EqualTo(1.4 * Speed(0.6)).Within(0.5).Percent
        );
    }

    // Without loss, the outlet's pressure sets its Mach number, and the areas set that at the inlet.
    [TestCase(FlowPrecision.Double, 1e-10)]
    [TestCase(FlowPrecision.Single, 1e-8)]
    public void NozzleExpandsWithoutLoss(FlowPrecision precision, double residual)
    {
        const double total = 2e5,
            outside = 1.6e5,
            temperature = 300;
        var gas = new Gas { GasConstant = 287 };
        var mesh = Mesh.Block(GridLines.Uniform(-6, 6, 12), GridLines.Uniform(0, 1, 2), "in", "out", "wall", "wall")
            .Transform(x => new(x.X1, x.X2 * (1.5 - 0.5 * Math.Tanh(x.X1))), 5);
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => gas.StateOf(2, 0, 0, outside),
            Boundaries =
            {
                ["in"] = BoundaryCondition.TotalPressureInlet(total, temperature),
                ["out"] = BoundaryCondition.PressureOutflow(outside),
                ["wall"] = BoundaryCondition.SlipWall,
            },
        };
        var flow = new FlowSolver(new(mesh, 4) { Precision = precision }).Solve(
            problem,
            SolveOptions.Until(Settling.OfResidual(residual))
        );
        double Mach(double x) => flow.At(new(x, 0.5)) is var state ? state.Velocity1 / gas.SoundSpeed(state) : 0;
        static double Area(double mach) => Math.Pow(1 + 0.2 * mach * mach, 3) / mach;
        double leaving = Math.Sqrt(5 * (Math.Pow(total / outside, 2.0 / 7) - 1));
        Assert.That(flow.Settled);
        Assert.That(Mach(5.5), Is.EqualTo(leaving).Within(0.1).Percent);
        Assert.That(
            Mach(-5.5),
            Is.EqualTo(Brent.FindRoot(mach => Area(mach) - 2 * Area(leaving), 0.01, 1)).Within(0.1).Percent
        );
        Assert.That(
            gas.Temperature(flow.At(new(5.5, 0.5))),
            Is.EqualTo(temperature / (1 + 0.2 * leaving * leaving)).Within(0.01).Percent
        );
    }

    // De Vahl Davis (1983) gives the mean Nusselt number 2.243 at Ra = 1e4 and Pr = 0.71.
    [Test]
    public void HeatedCavityHasItsNusseltNumber()
    {
        const double difference = 0.04,
            gravity = 3e-4,
            prandtl = 0.71,
            rayleigh = 1e4;
        var gas = new Gas { PrandtlNumber = prandtl, Viscosity = Math.Sqrt(gravity * difference * prandtl / rayleigh) };
        var lines = GridLines.At([0, 0.15, 0.5, 0.85, 1]);
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = x => gas.StateOf(1 / (1 + difference * (0.5 - x.X1)), 0, 0, 1 + gravity * (0.5 - x.X2)),
            Sources = [Source.Pointwise((_, _, state) => -gravity * new State(0, 0, state.Density, state.Momentum2))],
            Boundaries =
            {
                ["hot"] = BoundaryCondition.IsothermalWall(1 + difference / 2),
                ["cold"] = BoundaryCondition.IsothermalWall(1 - difference / 2),
                ["wall"] = BoundaryCondition.AdiabaticWall(),
            },
        };
        var flow = new FlowSolver(new(Mesh.Block(lines, lines, "hot", "cold", "wall", "wall"), 5)).Solve(
            problem,
            SolveOptions.Until(Settling.OfResidual(1e-9) with { IsImplicit = true })
        );
        double nusselt = flow.HeatFrom("hot") / (Conductivity(gas) * difference);
        TestContext.Out.WriteLine($"Nu {nusselt:F4} in {flow.Steps} steps");
        Assert.That(flow.Settled);
        Assert.That(nusselt, Is.EqualTo(2.243).Within(1).Percent);
        Assert.That(flow.HeatFrom("cold"), Is.EqualTo(-flow.HeatFrom("hot")).Within(0.1).Percent);
    }

    [Test]
    public void BadValuesAreNamed()
    {
        void Refuses(BoundaryCondition condition, double viscosity, string told) =>
            Assert.That(
                () =>
                    Flows.Solve(
                        Channel(1),
                        1,
                        new()
                        {
                            Gas = new() { Viscosity = viscosity },
                            InitialState = _ => new(1, 0, 0, 2),
                            Boundaries = Flows.All(Channel(1), condition),
                        },
                        1
                    ),
                Throws.ArgumentException.With.Message.Contain(told)
            );
        Refuses(BoundaryCondition.WallWithHeatFlux((_, _) => 1), 0, "Set the gas's Viscosity");
        Refuses(BoundaryCondition.WallWithHeatFlux((_, _) => double.NaN), 0.1, "heat flux at");
        Refuses(BoundaryCondition.WallAtTemperature((_, t) => t < 0.5 ? 1 : -1), 0.1, "is -1");
        Refuses(BoundaryCondition.TotalPressureInlet(1, 1, _ => (1, 0)), 0, "does not lead into the gas");
    }
}
