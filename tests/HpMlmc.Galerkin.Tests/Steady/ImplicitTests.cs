using HpMlmc.Galerkin.Steady;
using MathNet.Numerics.LinearAlgebra;

namespace HpMlmc.Galerkin.Tests;

/// <summary>Steady solves with implicit steps at degree 1.</summary>
public class ImplicitTests
{
    private static readonly Settling Tight = Settling.OfResidual(1e-11);

    private static readonly SolveOptions Implicit = SolveOptions.Until(Tight with { IsImplicit = true });

    [Test]
    public void CylinderSettlesToTheSameFlowInAFractionOfTheSteps([Values] bool isMixed)
    {
        var grid = new Discretization(Cylinder.Mesh(8, 8), 3);
        var solver = new FlowSolver(isMixed ? MixedDegreeTests.AtRandom(grid, most: 4) : grid);
        var (plain, quick) = (
            solver.Solve(Cylinder.Problem(30), SolveOptions.Until(Tight)),
            solver.Solve(Cylinder.Problem(30), Implicit)
        );
        TestContext.Out.WriteLine($"{quick.Steps} steps against {plain.Steps}");
        Assert.That((plain.Settled, quick.Settled), Is.EqualTo((true, true)));
        Assert.That(quick.ForceOn("wall").X1, Is.EqualTo(plain.ForceOn("wall").X1).Within(1e-6));
        Assert.That(quick.Steps, Is.LessThan(plain.Steps / 2));
    }

    [Test]
    public void SharedSystemGivesTheSameBitsWhoeverMadeIt()
    {
        var grid = new Discretization(Cylinder.Mesh(8, 8), 3);
        var options = Implicit with { Start = new FlowSolver(grid).Solve(Cylinder.Problem(30), Implicit) };
        FlowSolution Solve() => new FlowSolver(grid).Solve(Cylinder.Problem(34, angle: 0.05), options);
        var (first, second) = (Solve(), Solve());
        Assert.That(first.Settled && first.NodalStates.SequenceEqual(second.NodalStates));
        Assert.That(second.NodeStages, Is.EqualTo(first.NodeStages));
    }

    [Test]
    public void StartOfAnotherDegreeGetsASystemOfItsOwn()
    {
        var mesh = Cylinder.Mesh(6, 8);
        var start = new FlowSolver(new(mesh, 0)).Solve(Cylinder.Problem(20), Implicit);
        var options = SolveOptions.Until(Tight with { IsImplicit = true, MaxSteps = 500 }) with { Start = start };
        Assert.That(new FlowSolver(new(mesh, 3)).Solve(Cylinder.Problem(20), options).Settled);
    }

    // Couette flow has the friction μ·V/gap.
    [Test]
    public void ClosedChannelKeepsItsMassAndMeetsItsClosedForm()
    {
        var gas = new Gas { Viscosity = 0.01 };
        var mesh = Mesh.Block(GridLines.Uniform(0, 1, 2), GridLines.Uniform(0, 1, 6), "left", "right", "floor", "lid")
            .WithPeriodic("left", "right");
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => gas.StateOf(1, 0, 0, 1),
            Boundaries =
            {
                ["floor"] = BoundaryCondition.IsothermalWall(1),
                ["lid"] = BoundaryCondition.IsothermalWall(1, _ => (0.5, 0)),
            },
        };
        var solution = new FlowSolver(new(mesh, 3)).Solve(problem, Implicit);
        Assert.That(solution.Settled);
        Assert.That(solution.ForceOn("floor").X1, Is.EqualTo(0.005).Within(1e-7));
        Assert.That(Flows.Total(solution).Density, Is.EqualTo(1).Within(1e-8));
    }

    [Test]
    public void FactorsSolveWhatDenseEliminationDoes()
    {
        const int blocks = 7,
            size = blocks * Block.Size;
        var random = new Random(1);
        bool IsCoupled(int row, int column) => (row - column + blocks) % blocks is 0 or 1 or blocks - 1;
        var matrix = Matrix<double>.Build.Dense(size, size, (i, j) =>
            IsCoupled(i / Block.Size, j / Block.Size) ? random.NextDouble() - 0.5 + (i == j ? 5 : 0) : 0
        );
        float[] Cut(int row, int column) =>
            [
                .. matrix
                    .SubMatrix(row * Block.Size, Block.Size, column * Block.Size, Block.Size)
                    .ToColumnMajorArray()
                    .Select(entry => (float)entry),
            ];
        var rows = Enumerable
            .Range(0, blocks)
            .Select(row => new SortedDictionary<int, float[]>(
                Enumerable
                    .Range(0, blocks)
                    .Where(column => IsCoupled(row, column))
                    .ToDictionary(column => column, column => Cut(row, column))
            ));
        float[] values = [.. Enumerable.Range(0, size).Select(_ => random.NextSingle())];
        var exact = matrix.Solve(Vector<double>.Build.Dense(size, i => values[i]));
        new BlockFactors([.. rows]).Solve(values);
        Assert.That(values, Is.EqualTo(exact.ToArray()).Within(0.01 * exact.AbsoluteMaximum()));
    }

    [Test]
    public void LargeMeshIsRefused() =>
        Assert.That(
            () =>
                new FlowSolver(new(Mesh.PeriodicBox(new(0, 0), new(1, 1), 101, 100), 1)).Solve(
                    Flows.SupersonicWave,
                    Implicit
                ),
            Throws.ArgumentException.With.Message.Contain("at most 10000 elements, not 10100")
        );
}
