using System.Diagnostics;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.External.Tests;

/// <summary>The manual's examples. They name their files from the current directory, so they run alone.</summary>
[NonParallelizable]
public class ExternalSnippets
{
    private readonly string _before = Environment.CurrentDirectory;
    private Workbench _bench;

    [SetUp]
    public void Start() => Environment.CurrentDirectory = (_bench = new())[""];

    [TearDown]
    public void End()
    {
        Environment.CurrentDirectory = _before;
        _bench.Dispose();
    }

    [Test]
    public async Task FirstExample()
    {
        _bench.Write("case.ini", Manual.Block("case.ini"));
        _bench.Script(
            name: "elliptic",
            body: """
            exec awk '{ set[$1] = $3 } END {
                h = 1 / set["cells"]
                for (x = h / 2; x < 1; x += h) { r = h / (1 + set["a"] * x); s0 += r; s1 += r * x; s2 += r * x * x }
                printf "integral = %.17g\n", set["load"] * (s2 - s1 * s1 / s0)
            }' "$1"
            """
        );

        var inputs = new RandomInputs { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, 1) } };
        var program = new ExternalProgram("elliptic", "case.ini")
        {
            Files = [ProgramFile.Template("case.ini")],
            Levels = [new() { ["cells"] = 2 }, new() { ["cells"] = 4 }, new() { ["cells"] = 8 }],
        };
        var model = program.Model(inputs, output => output.NumberAfter("integral"));
        var result = await Mlmc.EstimateAsync(model, new() { Tolerance = 0.5 });
        Console.WriteLine(result);

        Assert.That(result.Mean, Is.EqualTo(EllipticProblem.Mean).Within(1.5));
    }

    [Test]
    public void Tables()
    {
        _bench.Write("beam.dat", SolverFileTests.CalculiX);
        _bench.Write("coefficient.dat", "# Force coefficients\n# Time\tCd\tCl\n0\t1\t0\n2\t5\t0\n");
        var output = new ProgramOutput(_bench[""], _bench["printed"], level: 0, input: default);

        double[] sag = output.File("beam.dat").Table("displacements (vx,vy,vz) for set TIP").Column("vz");
        double[] drag = output.File("coefficient.dat").Interpolate("Time", "Cd", [0.5, 1, 1.5]);

        Assert.That(sag, Is.EqualTo(new[] { 6e-4, 8e-4 }));
        Assert.That(drag, Is.EqualTo(new[] { 2, 3, 4 }));
    }

    [Test]
    public async Task TwoRanksUnderMpi()
    {
        // Each rank adds the number in the mesh file, so a program that runs on one rank gives another value.
        _bench.Write(
            "flow.c",
            """
            #include <mpi.h>
            #include <stdio.h>
            int main(int count, char **arguments) {
                int rank;
                double part, sum;
                MPI_Init(&count, &arguments);
                MPI_Comm_rank(MPI_COMM_WORLD, &rank);
                if (fscanf(fopen("mesh.h5", "r"), "%lf", &part) != 1) return 1;
                MPI_Reduce(&part, &sum, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
                if (rank == 0) {
                    printf("drag: %g\n", sum);
                    fprintf(fopen("wall.csv", "w"), "x,p\n0,%g\n1,%g\n", part, sum);
                }
                return MPI_Finalize();
            }
            """
        );
        string mpicc = Setup.ProgramPath.Find("mpicc") ?? throw OutsideTool.Missing("MPI");
        using (var compiler = Process.Start(mpicc, ["-o", "flow", "flow.c"]))
        {
            await compiler.WaitForExitAsync();
        }

        _bench.Write("coarse.h5", "1");
        _bench.Write("fine.h5", "1.5");
        var inputs = Problems.Inputs;

        var program = new ExternalProgram("./flow")
        {
            Levels =
            [
                new() { Files = [ProgramFile.Link("coarse.h5", "mesh.h5")] },
                new()
                {
                    Files = [ProgramFile.Link("fine.h5", "mesh.h5")],
                    Cores = 2,
                    Launcher = ["mpirun", "-n", "{{ cores }}"],
                },
            ],
        };

        var solver = program.Solver(output => (output.NumberAfter("drag"), output.File("wall.csv").Column("p")));
        var model = MlmcModel.Create(
            inputs,
            solver,
            new Quantities<(double Drag, double[] Wall)>
            {
                { "drag", both => both.Drag },
                Quantity.Vector<(double Drag, double[] Wall)>("pressure", QuantitySpace.Vector(2), both => both.Wall),
            }
        );

        var options = new MlmcOptions { Tolerance = 1e-2, MaxSolveTime = level => TimeSpan.FromMinutes(5 << level) };

        var result = await Mlmc.EstimateAsync(model, options with { PilotSamples = [2, 2] });
        Assert.That(result["drag"].Means, Is.EqualTo(new[] { 3 }));
        Assert.That(result["pressure"].Means, Is.EqualTo(new[] { 1.5, 3 }));
    }
}
