using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

public class SignalAndGradientTests
{
    // The spectrum's spacing is 0.025.
    [Test]
    public void MainFrequencyFollowsASignalWithAnOvertone([Range(0.15, 0.2, 0.007)] double frequency)
    {
        double[] signal =
        [
            .. Enumerable
                .Range(0, 160)
                .Select(i => 2 * frequency * 0.25 * i)
                .Select(turn => 7 + double.SinPi(turn + 0.3) + 0.2 * double.CosPi(3 * turn)),
        ];
        Assert.That(MainFrequency.Of(signal, 0.25), Is.EqualTo(frequency).Within(0.005).Percent);
    }

    [Test]
    public void ConstantSignalHasNoFrequency() =>
        Assert.That(MainFrequency.Of([.. Enumerable.Repeat(0.1, 9)], 1), Is.Zero);

    [Test]
    public void GradientsOnACurvedMeshOfMixedDegreesMeetTheirClosedForm()
    {
        var gas = new Gas { GasConstant = 2 };
        var grid = MixedDegreeTests.AtRandom(
            new(ManufacturedFlow.Square(8).Transform(Flows.Bend, 4), 1),
            least: 5,
            most: 6
        );
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = x => gas.StateOf(2 + 0.2 * double.SinPi(x.X1), double.SinPi(x.X2), double.CosPi(x.X1), 3),
        };
        var (at, density) = (new Point(0.3, -0.2), 2 + 0.2 * double.SinPi(0.3));
        var gradients = new FlowSolver(grid).Solve(problem, new() { EndTime = 0 }).GradientsAt(at);
        Assert.That(
            gradients.Vorticity,
            Is.EqualTo(-Math.PI * (double.SinPi(at.X1) + double.CosPi(at.X2))).Within(1e-3)
        );
        Assert.That(gradients.Density.X1, Is.EqualTo(0.2 * Math.PI * double.CosPi(at.X1)).Within(1e-3));
        Assert.That(
            gradients.Temperature.X1,
            Is.EqualTo(-1.5 / (density * density) * 0.2 * Math.PI * double.CosPi(at.X1)).Within(1e-3)
        );
    }

    // Gas at rest beside a moving wall has a gradient only by the jump, and that is the solver's friction.
    [Test]
    public void GradientsAreThoseOfTheViscousFlux()
    {
        var (gas, mesh) = (new Gas { Viscosity = 0.1 }, MeshProbe.UnitSquare(1, 1));
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => gas.StateOf(1, 0, 0, 1),
            Boundaries = Flows.All(mesh, BoundaryCondition.AdiabaticWall(x => (x.X2 > 0.999 ? 1 : 0, 0))),
        };

        // The jump of 1 is lifted to (q + 1)²/h at the wall.
        Assert.That(
            Flows.Solve(mesh, 3, problem, 0).GradientsAt(new(0.5, 1)).Velocity1.X2,
            Is.EqualTo(16).Within(1e-9)
        );
    }

    [Test]
    public void ProjectionFeelsASmallShiftOfAJump([Values(0.002, 0.011)] double shift, [Values(0, 0.3)] double slope)
    {
        var problem = new FlowProblem
        {
            InitialState = x => new(x.X2 < 0.5 + shift + slope * (x.X1 - 0.5) ? 2 : 1, 0, 0, 5),
            ProjectsInitialState = true,
        };
        var solution = Flows.Solve(Mesh.PeriodicBox(new(0, 0), new(1, 1), 4, 4), 2, problem, 0);
        Assert.That(Flows.Total(solution).Density, Is.EqualTo(1.5 + shift).Within(5e-4));
    }

    [Test]
    public void ProjectionFindsAThinLayer()
    {
        var problem = new FlowProblem
        {
            InitialState = x => new(x.X1 is > 0.09 and < 0.16 ? 2 : 1, 0, 0, 5),
            ProjectsInitialState = true,
        };
        Assert.That(
            Flows.Total(Flows.Solve(Mesh.PeriodicBox(new(0, 0), new(1, 1), 4, 1), 1, problem, 0)).Density,
            Is.EqualTo(1.07).Within(1e-3)
        );
    }

    [Test]
    public void SignalThatOnlyFadesHasNoFrequency() =>
        Assert.That(
            () => MainFrequency.Of([.. Enumerable.Range(0, 50).Select(i => Math.Exp(-0.05 * i))], 1),
            Throws.ArgumentException.With.Message.Contain("two periods")
        );

    [Test]
    public void ProjectionKeepsAPolynomial()
    {
        var problem = new FlowProblem
        {
            InitialState = x => new(1 + x.X1 * x.X1 * x.X2, x.X2, 0, 5),
            ProjectsInitialState = true,
        };
        var solution = Flows.Solve(Mesh.PeriodicBox(new(0, 0), new(1, 1), 2, 3), 2, problem, 0);
        Assert.That(
            solution
                .Discretization.Nodes.Zip(solution.NodalStates, (x, state) =>
                    Flows.Size(state - problem.InitialState(x))
                )
                .Max(),
            Is.LessThan(1e-13)
        );
    }
}
