using System.Xml.Linq;
using OpenCavity;
using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

/// <summary>Snapshots, and solutions that are saved, loaded and continued.</summary>
public class ContinuingTests
{
    private static readonly Discretization Square = new(ManufacturedFlow.Square(3), 2);

    private static readonly FlowProblem Wave = new ManufacturedFlow(0.3, 1).Problem;

    [Test]
    public void ContinuedSolveHasTheBitsOfTheWhole(
        [Values("cavity", "multirate", "blast", "moved")] string name,
        [Values] FlowPrecision precision,
        [Values(0, 2)] int stop
    )
    {
        var mesh = name is "cavity" or "multirate"
            ? CavityMesh.Create(279)
            : Mesh.Block(GridLines.Uniform(-1, 1, 6), GridLines.Uniform(-1, 1, 5), "edge");
        var grid = new Discretization(mesh, 3)
        {
            Precision = precision,
            Scheme = name == "multirate" ? RungeKuttaScheme.Multirate : RungeKuttaScheme.FourthOrder,
            ShockCapturing = name == "blast" ? new() : null,
        };
        var wave = new ManufacturedFlow(0.3, 1);
        var problem = name switch
        {
            "blast" => new()
            {
                InitialState = x => x.X1 < 0 ? new(1, 0, 0, 10) : new(0.01, 0, 0, 1e-3),
                Boundaries = Flows.All(mesh, BoundaryCondition.SlipWall),
            },
            "moved" => wave.Problem with
            {
                Deformation = Flows.Bend,
                Boundaries = Flows.All(mesh, BoundaryCondition.Dirichlet(wave.Exact)),
            },
            _ => CavityFlow.Problem(0.38, 1.8),
        };
        double[] times = [0, 0.1, 0.2, 0.3];
        SolveOptions Until(int last) =>
            new()
            {
                EndTime = times[last],
                SampleTimes = times[..(last + 1)],
                Probes = [new(0.3, 0.2)],
            };
        using var directory = new ScratchDirectory();
        new FlowSolver(grid).Solve(problem, Until(stop)).Save(directory["flow"]);

        var (solver, whole) = (new FlowSolver(grid), new FlowSolver(grid).Solve(problem, Until(3)));
        var continued = solver.Solve(problem, Until(3) with { Continue = solver.Load(directory["flow"], problem) });
        Assert.That(continued.NodalStates.SequenceEqual(whole.NodalStates));
        Assert.That(continued.ProbeSeries(new(0.3, 0.2)), Is.EqualTo(whole.ProbeSeries(new(0.3, 0.2))));
        Assert.That(
            continued.ForceSeries(mesh.BoundaryNames[^1]),
            Is.EqualTo(whole.ForceSeries(mesh.BoundaryNames[^1]))
        );
    }

    [Test]
    public void AnotherDegreeGoesOnWithTheClock()
    {
        var (flow, mesh) = (new ManufacturedFlow(0.3, 1), ManufacturedFlow.Square(12));
        var first = Flows.Solve(mesh, 5, flow.Problem, 0.1);
        Assert.That(
            flow.Error(new FlowSolver(new(mesh, 6)).Solve(flow.Problem, new() { EndTime = 0.2, Continue = first })),
            Is.LessThan(1e-3)
        );
    }

    [Test]
    public void SteadySolutionComesBackSettled()
    {
        using var directory = new ScratchDirectory();
        var solver = new FlowSolver(new(Cylinder.Mesh(5, 6), 1));
        var steady = solver.Solve(Cylinder.Problem(20), SolveOptions.Until(Settling.OfForce("wall", 1e-3)));
        steady.Save(directory["flow"]);
        var loaded = solver.Load(directory["flow"], Cylinder.Problem(20));
        Assert.That((loaded.Settled, loaded.Residual), Is.EqualTo((true, steady.Residual)));
        Assert.That(loaded.ForceOn("wall").X1, Is.EqualTo(steady.ForceOn("wall").X1).Within(1e-12));
    }

    [Test]
    public void EveryDamageIsRefused()
    {
        using var directory = new ScratchDirectory();
        var solver = new FlowSolver(Square);
        solver
            .Solve(
                Wave,
                new()
                {
                    EndTime = 0.1,
                    SampleTimes = [0.05],
                    Probes = [default],
                }
            )
            .Save(directory["flow"]);
        byte[] bytes = File.ReadAllBytes(directory["flow"]);
        byte[] Flipped(int at) => [.. bytes[..at], (byte)(bytes[at] ^ 0x41), .. bytes[(at + 1)..]];
        foreach (
            byte[] damaged in Enumerable
                .Range(0, 120)
                .Append(bytes.Length / 2)
                .Append(bytes.Length - 1)
                .SelectMany(at => new[] { Flipped(at), bytes[..at] })
                .Append([.. bytes, 0])
        )
        {
            File.WriteAllBytes(directory["damaged"], damaged);
            Assert.That(() => solver.Load(directory["damaged"], Wave), Throws.InstanceOf<InvalidDataException>());
        }

        Assert.That(
            () => new FlowSolver(new(Square.Mesh, 3)).Load(directory["flow"], Wave),
            Throws.InstanceOf<InvalidDataException>().With.Message.Contain("another mesh")
        );
    }

    [Test]
    public void AnotherGasIsRefusedByAFileAndGetsItsOwnTracesWhenContinued()
    {
        using var directory = new ScratchDirectory();
        var (solver, other) = (
            new FlowSolver(Square),
            Flows.SupersonicWave with
            {
                Gas = new() { HeatCapacityRatio = 1.6 },
            }
        );
        var first = solver.Solve(Flows.SupersonicWave, new() { EndTime = 0.25 });
        first.Save(directory["flow"]);
        foreach (var wrong in new[] { other, Flows.SupersonicWave with { Deformation = Flows.Bend } })
        {
            Assert.That(
                () => solver.Load(directory["flow"], wrong),
                Throws.InstanceOf<InvalidDataException>().With.Message.Contain("another ratio")
            );
        }

        var continued = solver.Solve(other, new() { EndTime = 0.5, Continue = first });
        Assert.That(
            Flows.Distance(continued, solver.Solve(other, new() { EndTime = 0.25, Start = first })),
            Is.LessThan(1e-11)
        );
    }

    [Test]
    public void WhatCannotGoOnIsNamed()
    {
        var solver = new FlowSolver(Square);
        var first = solver.Solve(Wave, new() { EndTime = 0.1 });
        Assert.That(
            () => solver.Solve(Wave, new() { EndTime = 0.05, Continue = first }),
            Throws.ArgumentException.With.Message.Contain("lies before")
        );
        Assert.That(
            () =>
                solver.Solve(
                    Wave,
                    new()
                    {
                        EndTime = 1,
                        SampleTimes = [0.05],
                        Continue = first,
                    }
                ),
            Throws.ArgumentException.With.Message.Contain("lacks the samples")
        );
    }

    [Test]
    public void SeriesListsTheSnapshotsOfBothSolves()
    {
        using var directory = new ScratchDirectory();
        var (solver, path) = (new FlowSolver(Square), directory["a & b.pvd"]);
        var first = solver.Solve(Wave, new() { EndTime = 0.1, Snapshots = Snapshots.ToParaView(path, [0, 0.05]) });
        solver.Solve(
            Wave,
            new()
            {
                EndTime = 0.2,
                Continue = first,
                Snapshots = Snapshots.ToParaView(path, [0, 0.05, 0.2]),
            }
        );
        XElement[] entries = [.. XDocument.Load(path).Descendants("DataSet")];
        Assert.That(entries.Select(entry => (double)entry.Attribute("timestep")), Is.EqualTo(new[] { 0, 0.05, 0.2 }));
        var file = Meshio.Read(directory[(string)entries[1].Attribute("file")]);
        Assert.That(file.Time, Is.EqualTo(0.05));
        Assert.That(file.Fields.Keys, Is.SupersetOf(new[] { "Mach number", "vorticity", "artificial viscosity" }));
    }
}
