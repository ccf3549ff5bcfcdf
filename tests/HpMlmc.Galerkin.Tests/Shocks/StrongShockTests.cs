namespace HpMlmc.Galerkin.Tests;

/// <summary>Flows that break down without the robust step, and the capturing that keeps contacts.</summary>
public class StrongShockTests
{
    private static readonly ShockCapturing Sparing = new() { KeepsContacts = true };

    private static readonly string[] Tubes = ["Noh", "LeBlanc", "parting"];

    // Places in the smooth parts, away from the waves' ends and from Noh's dip at the centre. Near a vacuum all the gas
    // comes from the few elements beside the first jump, which smeared it.
    private static readonly Dictionary<string, double[]> SmoothPlaces = new()
    {
        ["Noh"] = [0.1, 0.35, 0.4, 0.6, 0.65, 0.9],
        ["LeBlanc"] = [0.05, 0.2, 0.3, 0.4, 0.5, 0.6],
        ["parting"] = [0.1, 0.18, 0.2, 0.225, 0.775, 0.8, 0.82, 0.9],
    };

    [Test]
    public void TubeRunsAndConverges([ValueSource(nameof(Tubes))] string name, [Values(1, 2)] int degree) =>
        Tube(name, degree, new());

    [Test, Explicit, Category("Slow")]
    public void TubeRunsAndConvergesAtEveryDegree(
        [ValueSource(nameof(Tubes))] string name,
        [Range(1, 5)] int degree,
        [Values] bool keepsContacts
    ) => Tube(name, degree, keepsContacts ? Sparing : new());

    [TestCase(10, 2)]
    public void JetRuns(int rows, int degree)
    {
        var solution = HardFlows.Jet(rows, degree, new());
        AssertPositive(solution);

        // The jet's head moves at 30·√5/(√5 + √0.5) = 22.8, so it has reached 0.46.
        Assert.That(solution.At(new(0.25, 0)).Velocity1, Is.EqualTo(30).Within(15).Percent);
        Assert.That(solution.At(new(0.8, 0)).Velocity1, Is.EqualTo(0).Within(0.01));
    }

    [Test, Explicit, Category("Slow")]
    public void JetRunsAtEveryDegree([Values(20, 30)] int rows, [Range(1, 5)] int degree) => JetRuns(rows, degree);

    [Test]
    public void ContactAtRestStaysSharp()
    {
        var solution = RiemannProblem.Named("contact").Solve(50, 3, Sparing);
        Assert.That(solution.At(new(0.445, 0.5)).Density, Is.EqualTo(1).Within(1).Percent);
        Assert.That(solution.At(new(0.565, 0.5)).Density, Is.EqualTo(0.1).Within(1).Percent);
    }

    [Test]
    public void ShearLayerKeepsItsEnergy() =>
        Assert.That(
            HardFlows.TransverseEnergy(seed: 0, Sparing),
            Is.GreaterThan(0.8 * HardFlows.TransverseEnergy(seed: 0, null))
        );

    [Test]
    public void SodsTubeIsAsGoodAsWithTheOtherCapturing()
    {
        var sod = RiemannProblem.Named("Sod");
        Assert.That(sod.L1Error(sod.Solve(100, 3, Sparing)), Is.LessThan(sod.L1Error(sod.Solve(100, 3, new()))));
    }

    private static void Tube(string name, int degree, ShockCapturing capturing)
    {
        var tube = RiemannProblem.Named(name);
        var (coarse, fine) = (tube.Solve(75, degree, capturing), tube.Solve(150, degree, capturing));
        AssertPositive(coarse);
        AssertPositive(fine);
        Assert.That(tube.L1Error(fine), Is.LessThan(tube.L1Error(coarse)));
        Assert.That(
            SmoothPlaces[name].Select(x => fine.At(new(x, 0.5)).Density),
            Is.EqualTo(SmoothPlaces[name].Select(tube.Density)).Within(10).Percent
        );
    }

    private static void AssertPositive(FlowSolution solution) =>
        Assert.That(solution.NodalStates.All(solution.Gas.Admits));
}
