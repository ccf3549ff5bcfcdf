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
        var gauss = GaussLegendre.Nodes(5);
        Point[] nodes = [.. from element in mesh.Elements() from eta in gauss from xi in gauss select mesh.Map(element, xi, eta)];
        NodalField[] fields =
            [new(Name, [.. nodes.Select(p => p.X1 * p.X2)]), new("vector", [.. nodes.Select(p => -p.X2)], [.. nodes.Select(p => p.X1)])];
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
    public void AFailedWriteKeepsTheOldFile()
    {
        using var directory = new ScratchDirectory();
        File.WriteAllText(directory["field.vtu"], "old");
        Assert.That(
            () => VtuWriter.Write(directory["field.vtu"], MeshProbe.UnitSquare(1, 1), 1, [new("short", new double[3])]),
            Throws.ArgumentException.With.Message.Contains("'short' must have a value at each of the 4 nodes"));
        Assert.That(Directory.GetFiles(directory.Path).Select(File.ReadAllText), Is.EqualTo(new[] { "old" }));
    }

    private static double Area(double[][] p) => ((p[2][0] - p[0][0]) * (p[3][1] - p[1][1]) - (p[2][1] - p[0][1]) * (p[3][0] - p[1][0])) / 2;
}
