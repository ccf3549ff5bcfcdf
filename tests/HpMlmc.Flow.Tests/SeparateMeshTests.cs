using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HpMlmc.Flow.Tests;

/// <summary>Fields on meshes that are not nested.</summary>
public class SeparateMeshTests
{
    private static readonly RandomInputs Inputs = new() { { "a", new ContinuousUniform(1, 2) } };

    [Test]
    public async Task MeanAndVarianceOfAPolynomialCrossExactly()
    {
        static double Shape(double x1, double x2) => 1 + x1 * x1 + 0.3 * x1 * x2;
        Mesh Level(int level) =>
            Mesh.Block(GridLines.Geometric(0, 2, 2 + level, 0.3), GridLines.Uniform(0, 1, 3 + 2 * level), "wall")
                .Transform(p => level == 1 ? new(2 * p.X2, p.X1 / 2) : p, 1);
        var field = await Estimate(new(3, level => new(Level(level), 2)), Shape, [50, 5, 5]);

        var (mean, variance) = Enumerable.Range(0, 50).Select(index => Inputs.Draw(0, 0, index)["a"]).MeanVariance();
        double[] shape = [.. field.Space.X1.Zip(field.Space.X2, Shape)];
        Assert.That(field.Means, Is.EqualTo(shape.Select(value => mean * value)).Within(1e-11));
        Assert.That(field.Variances, Is.EqualTo(shape.Select(value => variance * value * value)).Within(1e-11));
    }

    // The first file has an octagon for the circle, so it covers slivers that the others lack. In the opposite order,
    // the finest mesh has points outside the coarser ones.
    [Test]
    public async Task ThreeGmshFilesEstimateAField([Values] bool isReversed)
    {
        static double Shape(double x1, double x2) => 2 + Math.Sin(x1) * Math.Cos(x2);
        string[] files = ["triangles-1", "hole-2-v4", "triangles-3"];
        Mesh Level(int level) => Read(files[isReversed ? 2 - level : level]).Refine(1 + level);
        var field = await Estimate(new(3, level => new(Level(level), 1 + level)), Shape, [400, 40, 10]);

        double Miss(IEnumerable<double> values, Func<double, double> exact) =>
            field.Space.Norm([.. values.Zip(field.Space.X1.Zip(field.Space.X2, Shape), (v, s) => v - exact(s))]);
        Assert.That(Miss(field.Means, s => 1.5 * s), Is.LessThan(3 * field.StatisticalError));
        Assert.That(Miss(field.Variances, s => s * s / 12), Is.LessThan(3 * field.VarianceEstimate.StatisticalError));
        Assert.That(field.Levels.Skip(1).Max(level => level.Variance), Is.LessThan(1e-3 * field.Levels[0].Variance));
    }

    private static Mesh Read(string name) =>
        Mesh.ReadGmsh(Repository.PathOf($"tests/HpMlmc.Galerkin.Tests/Fixtures/Gmsh/{name}.msh"));

    private static async Task<QuantityEstimate> Estimate(
        FlowHierarchy hierarchy,
        Func<double, double, double> shape,
        int[] samples
    )
    {
        var walls = hierarchy[0].Mesh.BoundaryNames.ToDictionary(name => name, _ => BoundaryCondition.SlipWall);
        var solver = new FlowLevelSolver(
            hierarchy,
            y => new() { InitialState = p => new(y["a"] * shape(p.X1, p.X2), 0, 0, 1), Boundaries = walls },
            new() { EndTime = 0 }
        );
        var density = solver.Field("density", (_, state) => state.Density);
        var result = await Mlmc.EstimateAsync(Inputs, solver, density, new() { PilotSamples = [.. samples] });
        return result.Quantities[0];
    }
}
