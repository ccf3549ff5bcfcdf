using HpMlmc.External.Setup;
using HpMlmc.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static System.Math;

namespace HpMlmc.External.Tests;

/// <summary>CalculiX stretches the plate of samples/Plate, which fails if it deflects by more than a limit.</summary>
public class PlateTests
{
    private const double Modulus = 210_000;
    private const double ModulusCov = 0.05;
    private const double Thickness = 2;
    private const double ThicknessCov = 0.03;
    private const double Load = 10_000;
    private const double LoadDeviation = 1500;
    private const double LeastRadius = 8;
    private const double MostRadius = 12;
    private const double Limit = 0.04;

    private static readonly int[] Cells = [2, 4, 8, 16];

    private static readonly RandomInputs Inputs = new()
    {
        { "modulus", InputDistribution.LogNormalWithMean(Modulus, Spread.CoefficientOfVariation(ModulusCov)) },
        { "load", InputDistribution.GumbelWithMean(Load, Spread.StandardDeviation(LoadDeviation)) },
        { "thickness", InputDistribution.LogNormalWithMean(Thickness, Spread.CoefficientOfVariation(ThicknessCov)) },
        { "radius", new ContinuousUniform(LeastRadius, MostRadius) },
    };

    private Workbench _bench;
    private ExternalProgram _program;

    [SetUp]
    public void Start()
    {
        _bench = new();
        string ccx = ProgramPath.Find("ccx") ?? throw OutsideTool.Missing("ccx");

        // The script notes the level of every call, whatever the library does with its result.
        string counted = _bench.Script("""echo "$2" >> "$HOME/calls" && exec "$1" plate""");
        _program = new(counted, ccx, "{{ level }}")
        {
            Files = [ProgramFile.Template(Repository.PathOf("samples/Plate/plate.inp"))],
            Levels = [.. Cells.Select(cells => new ProgramLevel { ["cells"] = cells, Work = Elements(cells) })],
            WorkUnit = "elements",
            Environment = { ["OMP_NUM_THREADS"] = "1" },
            WorkDirectory = _bench["solves"],
        };
    }

    [TearDown]
    public void End() => _bench?.Dispose();

    [TestCase(1)]
    [TestCase(5, Explicit = true, Category = "Slow")]
    public async Task OneInAMillionTakesAtMostAHundredFineSolves(int seeds)
    {
        double reference = ReferenceProbability();
        Assert.That(reference, Is.InRange(0.5e-6, 2e-6));

        var model = _program.Model(Inputs, Deflection, "deflection");
        var options = new MlmcOptions
        {
            Statistics = [Statistic.ProbabilityAbove(Limit, Tolerance.Relative(0.1))],
            Sampling = SamplingMethod.Auto,
        };
        using var scope = Assert.EnterMultipleScope();
        for (int seed = 0; seed < seeds; seed++)
        {
            File.Delete(_bench["calls"]);
            var result = await Mlmc.EstimateAsync(model, options with { Seed = seed });
            int[] calls = [.. File.ReadLines(_bench["calls"]).Select(int.Parse)];
            int[] solves = [.. Cells.Select((_, level) => calls.Count(called => called == level))];
            double work = calls.Sum(level => Elements(Cells[level])) / Elements(Cells[^1]);
            var failure = result.Statistics.Single();
            TestContext.Out.WriteLine(
                $"Seed {seed}: {failure.Value:E4} with an error of {failure.Error:E2}, reference {reference:E4}, "
                    + $"solves {string.Join('/', solves)}, the work of {work:F1} finest solves\n{result}\n"
            );

            Assert.That(result.Converged, result.Message);
            Assert.That(failure.Error, Is.AtMost(0.1 * failure.Value));
            Assert.That(failure.Value, Is.EqualTo(reference).Within(10).Percent);
            Assert.That(solves.Count(count => count > 0), Is.AtLeast(3));
            Assert.That(work, Is.AtMost(100));
        }
    }

    /// <summary>The reference rests on this. It is not exact, since CalculiX solves a plane mesh as a slab.</summary>
    [Test]
    public void ComplianceDependsOnTheRadiusAlone() =>
        Assert.That(
            Compliance(2, MostRadius, modulus: 170_000, load: 25_000, thickness: 1.8),
            Is.EqualTo(Compliance(2, MostRadius)).Within(0.005).Percent
        );

    /// <summary>Half of a square without a hole stretches by load / (2 · modulus · thickness).</summary>
    [Test]
    public void PinholeLeavesAPlainStrip() =>
        Assert.That(Compliance(2, radius: 0.1), Is.EqualTo(0.5).Within(0.01).Percent);

    private static double Elements(int cells) => 2 * cells * cells;

    private static double Deflection(ProgramOutput output) =>
        output.File("plate.dat").Table("displacements (vx,vy,vz) for set MIDDLE").Column("vy").Single();

    /// <summary>
    /// The plate fails if load > limit · modulus · thickness / c(radius). The Gumbel law gives that chance in closed
    /// form, which leaves an integral over the radius and the lognormal product of modulus and thickness.
    /// </summary>
    private double ReferenceProbability()
    {
        double[] radii = Generate.LinearSpaced(5, LeastRadius, MostRadius);
        var compliance = Interpolate.Polynomial(radii, [.. radii.Select(ExtrapolatedCompliance)]);

        double logVariance = Log(1 + ModulusCov * ModulusCov) + Log(1 + ThicknessCov * ThicknessCov);
        double logMean = Log(Modulus * Thickness) - logVariance / 2;
        double scale = LoadDeviation * Sqrt(6) / PI;
        double mode = Load - Constants.EulerMascheroni * scale;
        double Integrand(double radius, double z)
        {
            double mostLoad = Limit * Exp(logMean + Sqrt(logVariance) * z) / compliance.Interpolate(radius);
            double chance = -SpecialFunctions.Expm1(-Exp((mode - mostLoad) / scale));
            return chance * Normal.PDF(0, 1, z) / (MostRadius - LeastRadius);
        }

        return Integrate.OnRectangle(Integrand, LeastRadius, MostRadius, -9, 9, order: 64);
    }

    /// <summary>Aitken's extrapolation from the three finest meshes, which needs no rate of convergence.</summary>
    private double ExtrapolatedCompliance(double radius)
    {
        double[] c = [.. Enumerable.Range(Cells.Length - 3, 3).Select(level => Compliance(level, radius))];
        double ratio = (c[1] - c[0]) / (c[2] - c[1]);
        Assert.That(ratio, Is.InRange(4, 20), "Quadratic elements converge at up to the fourth order.");
        return c[2] + (c[2] - c[1]) / (ratio - 1);
    }

    /// <summary>The c of deflection = c · load / (modulus · thickness), from one solve with no estimator.</summary>
    private double Compliance(
        int level,
        double radius,
        double modulus = Modulus,
        double load = Load,
        double thickness = Thickness
    )
    {
        var input = new InputSample(("modulus", modulus), ("load", load), ("thickness", thickness), ("radius", radius));
        return _program.Solver(Deflection).Solve(level, input, new SolveContext()) * modulus * thickness / load;
    }
}
