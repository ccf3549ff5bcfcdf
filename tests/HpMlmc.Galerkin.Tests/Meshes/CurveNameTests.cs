namespace HpMlmc.Galerkin.Tests;

/// <summary>What the names of a file's curves mean to a solve.</summary>
public class CurveNameTests
{
    private static readonly Gas Gas = new() { Viscosity = 0.01 };
    private static readonly State Stream = Gas.StateOf(1, 0.3, 0, 1);
    private static readonly BoundaryCondition Open = BoundaryCondition.Dirichlet(_ => Stream);
    private static readonly BoundaryCondition Wall = BoundaryCondition.AdiabaticWall();
    private static readonly Point[] Outline = [new(0, 0), new(2, 0), new(2, 1), new(0, 1), new(0, 0)];
    private static readonly Point[] Plate = [new(1, 0.25), new(1, 0.75)];

    [Test]
    public void AConditionMakesAnInnerCurveAThinWall([Values] bool triangles, [Values(1, 2)] int factor)
    {
        var mesh = Read(Channel(triangles).Curve("outer", Outline).Curve("plate", Plate)).Refine(factor);
        Assert.That(mesh.BoundaryNames, Is.EqualTo(new[] { "outer" }));
        Assert.That(mesh.InnerCurveNames, Is.EqualTo(new[] { "plate" }));

        // At first the gas strikes one face and leaves the other, and each has the pressure of a piston.
        var solver = new FlowSolver(new(mesh, 2));
        var inviscid = Problem(("outer", Open), ("plate", BoundaryCondition.SlipWall)) with { Gas = new() };
        var struck = solver.Solve(inviscid, new() { EndTime = 0 });
        var (sound, push) = (Math.Sqrt(1.4), 0.6 * 0.3);
        var (front, back) = (1 + 0.3 * (push + double.Hypot(push, sound)), Math.Pow(1 - 0.2 * 0.3 / sound, 7));
        Assert.That(struck.ForceOn("plate").X1, Is.EqualTo(0.5 * (front - back)).Within(1e-12));

        var passed = solver.Solve(Problem(("outer", Open)), new() { EndTime = 0.05 });
        Assert.That(passed.NodalStates.Max(state => Flows.Size(state - Stream)), Is.LessThan(1e-13));
        Assert.That(() => passed.ForceOn("plate"), Throws.ArgumentException.With.Message.Contains("passes through"));
    }

    [Test]
    public void AThinWallAcrossAChannelLeavesTwoSeparateFlows()
    {
        var (left, right) = (Half(0), Half(1));
        var whole = new GmshSketch().Block(new(0, 0), new(1, 1), 2).Block(new(1, 0), new(2, 1), 2);
        var mesh = Read(whole.Curve("outer", Outline).Curve("plate", new(1, 0), new(1, 1)));
        var problem = Problem(("outer", Open), ("plate", Wall));
        Assert.That(Energies(mesh), Is.EqualTo(Energies(left).Concat(Energies(right))).Within(1e-12));

        // The sample times give every solve the same steps.
        IEnumerable<double> Energies(Mesh on) =>
            new FlowSolver(new(on, 3))
                .Solve(
                    problem,
                    new() { EndTime = 0.2, SampleTimes = [.. Enumerable.Range(1, 49).Select(i => i / 250.0)] }
                )
                .NodalStates.Select(state => state.Energy);

        static Mesh Half(int x) =>
            Mesh.Block(
                GridLines.Uniform(x, x + 1, 2),
                GridLines.Uniform(0, 1, 2),
                x == 1 ? "plate" : "outer",
                x == 0 ? "plate" : "outer",
                "outer",
                "outer"
            );
    }

    [Test]
    public void AThinWallKeepsEverySettingOfTheDiscretization()
    {
        var mesh = Read(Channel().Curve("outer", Outline).Curve("plate", Plate));
        var given = new Discretization(mesh, 2)
        {
            Scheme = RungeKuttaScheme.ThirdOrder,
            CourantNumber = 0.5,
            Precision = FlowPrecision.Single,
            ShockCapturing = new(),
        };
        var used = new FlowSolver(given).Solve(Problem(("outer", Open), ("plate", Wall)), new() { EndTime = 0 });
        foreach (var setting in typeof(Discretization).GetProperties().Where(property => property.CanWrite))
        {
            var (value, usual) = (setting.GetValue(given), setting.GetValue(new Discretization(mesh, 2)));
            Assert.That(value, Is.Not.EqualTo(usual), $"Give {setting.Name} a value of its own in this test.");
            Assert.That(setting.GetValue(used.Discretization), Is.EqualTo(value), setting.Name);
        }
    }

    // A group of all the blocks' sides holds their interfaces too, and those must not turn into walls.
    [Test]
    public void ABoundarysNameCutsOnlyWhenAsked()
    {
        var mesh = Read(Channel().Curve("walls", Outline).Curve("walls", Plate).Curve("plate", Plate));
        double Drag(Mesh on, string name, params (string, BoundaryCondition)[] conditions) =>
            Flows.Solve(on, 2, Problem(conditions), 0.05).ForceOn(name).X1;
        double plain = Drag(Read(Channel().Curve("walls", Outline)), "walls", ("walls", Wall));
        Assert.That(Drag(mesh, "walls", ("walls", Wall)), Is.EqualTo(plain));

        double plate = Drag(mesh, "plate", ("walls", Wall), ("plate", Wall));
        Assert.That(plate, Is.GreaterThan(0.1));
        Assert.That(Drag(mesh.CutAlong("walls"), "plate", ("walls", Wall)), Is.EqualTo(plate).Within(1e-13));
        Assert.That(() => mesh.CutAlong("palte"), Throws.ArgumentException.With.Message.Contains("'plate', 'walls'"));
    }

    [Test]
    public void ACurveMayBeInTwoGroups([Values] bool triangles)
    {
        GmshSketch Ends() => Channel(triangles).Curve("ends", Outline[1..3]).Curve("ends", Outline[3..]);
        var mesh = Read(Ends().Curve("walls", Outline[..2]).Curve("walls", Outline[2..4]).Curve("floor", Outline[..2]));
        var apart = Read(Ends().Curve("top", Outline[2..4]).Curve("floor", Outline[..2]));
        Assert.That(mesh.BoundaryNames, Is.EqualTo(new[] { "ends", "floor", "walls" }));

        var options = new SolveOptions { EndTime = 0.05, SampleTimes = [0.05] };
        var solution = new FlowSolver(new(mesh.Refine(), 2)).Solve(Problem(("walls", Wall), ("ends", Open)), options);
        var expected = Flows.Solve(apart.Refine(), 2, Problem(("top", Wall), ("floor", Wall), ("ends", Open)), 0.05);
        var (floor, top) = (expected.ForceOn("floor"), expected.ForceOn("top"));
        Assert.That(solution.ForceOn("floor").X2, Is.EqualTo(floor.X2).Within(1e-12).And.LessThan(-1));
        Assert.That(solution.ForceOn("walls").X1, Is.EqualTo(floor.X1 + top.X1).Within(1e-12));
        Assert.That(solution.ForceSeries("walls"), Is.EqualTo(new[] { solution.ForceOn("walls") }));

        AssertRefused(mesh, @"'floor' and 'walls' share the side through \(.*, 0\)", "floor", "walls", "ends");
        AssertRefused(mesh, @"'walls', which passes through \(.*, 1\), has no condition", "floor", "ends");
    }

    [Test]
    public void APeriodicNameIsExplained()
    {
        var mesh = MeshProbe.Read("channel-v4").Refine().Transform(p => p with { X2 = -p.X2 }, 1);
        Assert.That(mesh.PeriodicNames, Is.EqualTo(new[] { "7", "inlet" }));
        AssertRefused(mesh, "'inlet' is one of a periodic pair.*IgnorePeriodic", "wall", "inlet");
    }

    [Test]
    public void NamesThatSaveAllDroppedAreExplained()
    {
        string text = GmshText
            .Of("channel-v2")
            .Edit("Elements", rows => rows.Select(words => (string[])[.. words[..3], "0", .. words[4..]]));
        AssertRefused(GmshText.Parse(text), "It has 'curve 1', 'curve 3'.*\"save all\" drops the names", "wall");
    }

    [Test]
    public void ACurveThatWasNotEmbeddedIsExplained()
    {
        string text = Channel().Curve("outer", Outline).Curve("plate", new(0.5, 0.25), new(1.5, 0.75)).ToString();
        AssertRefused(GmshText.Parse(text), "no boundary 'plate'.*Curve In Surface", "outer", "plate");
    }

    [Test]
    public void SidesInNoGroupCanBeGivenAName()
    {
        string text = Channel().Curve("floor", Outline[..2]).ToString();
        Assert.That(
            () => GmshText.Parse(text),
            Throws.TypeOf<InvalidDataException>().With.Message.Contains("UnnamedBoundary")
        );
        Assert.That(GmshText.Parse(text, new() { UnnamedBoundary = "rest" }).On("rest"), Has.Length.EqualTo(12));
        Assert.That(Read(Channel()).BoundaryNames, Is.EqualTo(new[] { "boundary" }));
    }

    private static GmshSketch Channel(bool triangles = false) =>
        new GmshSketch().Block(new(0, 0), new(2, 1), 4, triangles);

    private static Mesh Read(GmshSketch sketch) => GmshText.Parse(sketch.ToString());

    private static FlowProblem Problem(params (string, BoundaryCondition)[] conditions) =>
        new()
        {
            Gas = Gas,
            InitialState = _ => Stream,
            Boundaries = conditions.ToDictionary(),
        };

    private static void AssertRefused(Mesh mesh, string pattern, params string[] walls) =>
        Assert.That(
            () => Flows.Solve(mesh, 1, Problem([.. walls.Select(name => (name, Wall))]), 0),
            Throws.ArgumentException.With.Message.Match(pattern)
        );
}
