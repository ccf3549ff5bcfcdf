namespace HpMlmc.Galerkin.Tests;

[SetCulture("de-DE")]
public class VtuTests
{
    [Test]
    public void MeshioReadsTheValuesOnACurvedMesh()
    {
        const string Name = "ρ <\"v\"> & =1";
        using var directory = new ScratchDirectory();
        var mesh = MeshProbe.Read("hole-2-v4");
        double[] gauss = GaussLegendre.Nodes(5);
        Point[] nodes =
        [
            .. from element in mesh.Elements() from eta in gauss from xi in gauss select mesh.Map(element, xi, eta),
        ];
        VtuField[] fields =
        [
            VtuField.Nodal(Name, NodeLayout.Uniform(mesh.ElementCount, 4), [.. nodes.Select(p => p.X1 * p.X2)]),
            VtuField.Nodal(
                "vector",
                NodeLayout.Uniform(mesh.ElementCount, 4),
                [.. nodes.Select(p => -p.X2)],
                [.. nodes.Select(p => p.X1)]
            ),
        ];
        VtuWriter.Write(directory["new/field.vtu"], mesh, 4, fields, time: 0.25);

        var file = Meshio.Read(directory["new/field.vtu"]);
        Assert.That(file.Time, Is.EqualTo(0.25));
        Assert.That(file.Fields[Name], Is.EqualTo(file.Points.Select(p => new[] { p[0] * p[1] })).Within(1e-13));
        Assert.That(file.Fields["vector"], Is.EqualTo(file.Points.Select(p => new[] { -p[1], p[0], 0 })).Within(1e-13));

        // The hole has become a polygon of 32 sides.
        double[] areas = [.. file.Quads.Select(quad => Area([.. quad.Select(i => file.Points[i])]))];
        Assert.That(areas, Has.Length.EqualTo(16 * mesh.ElementCount).And.All.Positive);
        Assert.That(areas.Sum(), Is.EqualTo(16 - 16 * Math.Sin(Math.PI / 16)).Within(3e-3));
    }

    [Test]
    public void ASolutionIsWrittenAsAtGivesIt()
    {
        // On one element no point lies on a jump. Nothing but the conserved variables is a polynomial here.
        using var directory = new ScratchDirectory();
        var (gas, mesh) = (new Gas(), MeshProbe.UnitSquare(1, 1));
        var problem = new FlowProblem
        {
            InitialState = p => gas.StateOf(1.2 + Math.Tanh(3 * p.X1 - 1), Math.Sin(3 * p.X2), p.X1, 2 + p.X1 * p.X2),
            Boundaries = Flows.All(mesh, BoundaryCondition.SlipWall),
        };
        var solution = Flows.Solve(mesh, 4, problem, 0);
        solution.WriteVtu(directory["flow.vtu"]);

        var file = Meshio.Read(directory["flow.vtu"]);
        State[] states = [.. file.Points.Select(p => solution.At(new(p[0], p[1])))];
        void AssertField(string name, Func<State, double[]> value) =>
            Assert.That(file.Fields[name], Is.EqualTo(states.Select(value)).Within(1e-12));
        AssertField("density", state => [state.Density]);
        AssertField("velocity", state => [state.Velocity1, state.Velocity2, 0]);
        AssertField("pressure", state => [gas.Pressure(state)]);
        AssertField("temperature", state => [gas.Temperature(state)]);
    }

    // The deviation of a·sin(2πx) is |sin(2πx)| times that of a, with kinks inside the elements. Interpolating it
    // misses by more than 0.04 at each of these degrees.
    [TestCase(3, 0.04)]
    [TestCase(4, 0.004)]
    [TestCase(6, 1e-4)]
    public void ADeviationFollowsItsKinksAndIsNeverNegative(int degree, double bound)
    {
        var mesh = MeshProbe.UnitSquare(7, 1);
        static double Exact(Point p) => Math.Abs(Math.Sin(2 * Math.PI * p.X1 - 0.2));
        double[] variances = [.. new Discretization(mesh, degree).Nodes.Select(p => Exact(p) * Exact(p))];
        var deviation = VtuField
            .Deviation("deviation", NodeLayout.Uniform(mesh.ElementCount, degree), variances)
            .Components[0];
        MeshLocation[] places =
        [
            .. from e in mesh.Elements() from i in Enumerable.Range(-50, 101) select new MeshLocation(e, i / 50.0, 1),
        ];
        double[] exact = [.. places.Select(at => Exact(mesh.Map(at.Element, at.Xi, at.Eta)))];
        Assert.That(places.Select(deviation), Is.All.GreaterThanOrEqualTo(0));
        Assert.That(places.Select(deviation), Is.EqualTo(exact).Within(bound));
    }

    [Test]
    public void AFailedWriteKeepsTheOldFile()
    {
        using var directory = new ScratchDirectory();
        File.WriteAllText(directory["field.vtu"], "old");
        Assert.That(
            () => VtuWriter.Write(directory["field.vtu"], MeshProbe.UnitSquare(1, 1), 1, [new("two\nlines", _ => 0)]),
            Throws.ArgumentException.With.Message.Contains("control character")
        );
        Assert.That(Directory.GetFiles(directory.Path).Select(File.ReadAllText), Is.EqualTo(new[] { "old" }));
    }

    private static double Area(double[][] p) =>
        ((p[2][0] - p[0][0]) * (p[3][1] - p[1][1]) - (p[2][1] - p[0][1]) * (p[3][0] - p[1][0])) / 2;
}
