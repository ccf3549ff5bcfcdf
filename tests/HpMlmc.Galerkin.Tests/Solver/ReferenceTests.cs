using OpenCavity;
using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

/// <summary>The figures are those that FLEXI 25.10 gives on the same discretizations.</summary>
public class ReferenceTests
{
    [TestCase(64, 4, 0.5, 1.0, 0.001, 1.18375e-02)]
    [TestCase(256, 5, 0.5, 1.0, 0.001, 5.05760e-05)]
    [TestCase(1024, 6, 0.5, 1.0, 0.001, 3.87489e-08, Explicit = true, Category = "Slow")]
    [TestCase(16, 5, 0.5, 1.0, 0.001, 9.44223e-02)]
    [TestCase(64, 5, 0.5, 1.0, 0.001, 2.61475e-03)]
    [TestCase(256, 3, 0.5, 1.0, 0.001, 2.11627e-03)]
    [TestCase(256, 4, 0.5, 1.0, 0.001, 2.00770e-04)]
    [TestCase(64, 4, 0.9, 1.1, 0.001, 5.53428e-02)]
    [TestCase(256, 5, 0.9, 1.1, 0.001, 2.75389e-04)]
    [TestCase(1024, 6, 0.9, 1.1, 0.001, 2.28515e-07, Explicit = true, Category = "Slow")]
    [TestCase(64, 5, 0.9, 1.1, 0.001, 1.56657e-02)]
    [TestCase(256, 3, 0.9, 1.1, 0.001, 8.53944e-03)]
    [TestCase(256, 4, 0.9, 1.1, 0.001, 1.44757e-03)]
    [TestCase(16, 3, 0.1, 0.9, 0.001, 9.69687e-02)]
    [TestCase(64, 4, 0.1, 0.9, 0.001, 9.49315e-04)]
    [TestCase(256, 5, 0.1, 0.9, 0.001, 2.19568e-06)]
    [TestCase(1024, 6, 0.1, 0.9, 0.001, 1.69225e-09, Explicit = true, Category = "Slow")]
    [TestCase(16, 5, 0.1, 0.9, 0.001, 8.63022e-03)]
    [TestCase(64, 5, 0.1, 0.9, 0.001, 1.27866e-04)]
    [TestCase(256, 3, 0.1, 0.9, 0.001, 3.55882e-04)]
    [TestCase(256, 4, 0.1, 0.9, 0.001, 2.78337e-05)]
    [TestCase(64, 4, 0.5, 1.0, 0, 1.79079e-02)]
    [TestCase(64, 5, 0.5, 1.0, 0, 3.19136e-03)]
    [TestCase(256, 3, 0.5, 1.0, 0, 3.11971e-03)]
    [TestCase(256, 4, 0.5, 1.0, 0, 2.11753e-04)]
    [TestCase(256, 5, 0.5, 1.0, 0, 1.77913e-05)]
    [TestCase(64, 4, 0.5, 1.0, 0.05, 5.74723e-03)]
    [TestCase(64, 3, 0.5, 1.0, 0.05, 2.76171e-02)]
    public void ErrorOfTheManufacturedSolutionMatches(
        int elements,
        int degree,
        double amplitude,
        double frequency,
        double viscosity,
        double expected
    )
    {
        var flow = new ManufacturedFlow(amplitude, frequency, viscosity);
        double ratio =
            flow.Error(Flows.Solve(ManufacturedFlow.Square((int)Math.Sqrt(elements)), degree, flow.Problem, 1))
            / expected;
        TestContext.Out.WriteLine($"ratio {ratio:F5}");
        Assert.That(Math.Round(ratio, 3), Is.InRange(0.996, 1.001), "The range that docs/flow.md gives.");
    }

    [TestCase(3, 0.5, 1.0)]
    [TestCase(3, 0.9, 1.1)]
    [TestCase(5, 0.9, 1.1)]
    public void LimiterCarriesTheCasesThatBlowUpWithoutIt(int degree, double amplitude, double frequency)
    {
        var solution = Flows.Solve(
            ManufacturedFlow.Square(4),
            degree,
            new ManufacturedFlow(amplitude, frequency).Problem,
            1
        );
        Assert.That(
            solution.NodalStates.Select(state => Math.Min(state.Density, solution.Gas.Pressure(state))),
            Has.All.Positive
        );
    }

    [Test, Explicit, Category("Slow")]
    public void OpenCavityMatches()
    {
        var flow = new CavityFlow(CavityFlow.DefaultEndTime);
        var (mean, rms, spectrum) = flow.Analyse(
            new FlowSolver(new(CavityMesh.Create(279), 4)).Solve(CavityFlow.Problem(0.38, 1.8), flow.Options)
        );
        TestContext.Out.WriteLine(
            $"mean {mean:F6}, rms {rms:F6}, peak {spectrum.PeakAmplitude:F5} at {spectrum.PeakFrequency}"
        );
        Assert.That(mean, Is.EqualTo(1.787457).Within(5e-5));
        Assert.That(rms, Is.EqualTo(0.029931).Within(0.5).Percent);
        Assert.That(spectrum.PeakFrequency, Is.EqualTo(0.19).Within(0.005));
        Assert.That(spectrum.PeakAmplitude, Is.EqualTo(0.0309).Within(0.5).Percent);
    }

    [TestCase(279, 4, 1.0)]
    [TestCase(423, 5, 0.3)]
    public void CavityLevelIsStable(int elements, int degree, double endTime) => CheckCavity(elements, degree, endTime);

    [Explicit, Category("Slow")]
    [TestCase(279, 4)]
    [TestCase(279, 7)]
    [TestCase(423, 5)]
    [TestCase(423, 7)]
    [TestCase(957, 6)]
    [TestCase(957, 7)]
    [TestCase(1987, 4)]
    [TestCase(1987, 5)]
    [TestCase(1987, 6)]
    [TestCase(1987, 7)]
    public void EveryCavityLevelIsStable(int elements, int degree) => CheckCavity(elements, degree, 1);

    private static void CheckCavity(int elements, int degree, double endTime)
    {
        var solver = new FlowSolver(new(CavityMesh.Create(elements), degree));
        foreach (var (thickness, pressure) in new[] { (0.28, 1.75), (0.28, 1.85), (0.48, 1.75), (0.48, 1.85) })
        {
            var solution = solver.Solve(CavityFlow.Problem(thickness, pressure), new() { EndTime = endTime });
            Assert.That(solution.Discretization.Mesh.ElementCount, Is.EqualTo(elements));
            Assert.That(
                solution.NodalStates.Max(state => Math.Abs(solution.Gas.Pressure(state) - pressure)),
                Is.LessThan(0.5),
                "No pressure departs by more than the dynamic pressure."
            );
        }
    }
}
