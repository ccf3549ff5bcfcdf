namespace HpMlmc.Galerkin.Tests;

/// <summary>Measures and checks a mesh through its maps alone.</summary>
internal static class MeshProbe
{
    public static string Fixture(string name) =>
        Repository.PathOf($"tests/HpMlmc.Galerkin.Tests/Fixtures/Gmsh/{name}.msh");

    public static Mesh Read(string fixture) => Mesh.ReadGmsh(Fixture(fixture));

    public static Mesh UnitSquare(int columns, int rows) =>
        Mesh.Block(GridLines.Uniform(0, 1, columns), GridLines.Uniform(0, 1, rows), "left", "right", "bottom", "top");

    public static IEnumerable<int> Elements(this Mesh mesh) => Enumerable.Range(0, mesh.ElementCount);

    public static double Area(this Mesh mesh)
    {
        var rule = GaussLegendre.Nodes(mesh.GeometryOrder).Zip(GaussLegendre.Weights(mesh.GeometryOrder)).ToArray();
        return mesh.Elements()
            .Sum(e =>
                rule.Sum(a => rule.Sum(b => a.Second * b.Second * mesh.Jacobian(e, a.First, b.First).Determinant))
            );
    }

    /// <summary>The point at <paramref name="along"/> of each side of a boundary.</summary>
    public static Point[] On(this Mesh mesh, string boundary, double along = 0) =>
        [
            .. from element in mesh.Elements()
            from side in Enumerable.Range(0, 4)
            where
                mesh.Link(element, side) is { IsBoundary: true } link && mesh.Patches[link.Boundary].Contains(boundary)
            select mesh.OnSide(element, side, along),
        ];

    /// <summary>Links are mutual, and both elements see the same points on a side, but for whole periods.</summary>
    public static void AssertWatertight(
        this Mesh mesh,
        double period1 = double.PositiveInfinity,
        double period2 = double.PositiveInfinity
    )
    {
        for (int face = 0; face < 4 * mesh.ElementCount; face++)
        {
            var (element, side) = Math.DivRem(face, 4);
            if (mesh.Link(element, side) is { IsBoundary: false } link)
            {
                Assert.That(
                    mesh.Link(link.Element, link.Side),
                    Is.EqualTo(new FaceLink(element, side, link.Reversed, -1))
                );
                var gap = mesh.OnSide(element, side, 0.3)
                    .Minus(mesh.OnSide(link.Element, link.Side, link.Reversed ? -0.3 : 0.3));
                Assert.That(
                    Math.Abs(Math.IEEERemainder(gap.X1, period1)) + Math.Abs(Math.IEEERemainder(gap.X2, period2)),
                    Is.LessThan(1e-13)
                );
            }
        }
    }

    public static void AssertSameAs(this Mesh mesh, Mesh expected)
    {
        Assert.That(mesh.BoundaryNames, Is.EqualTo(expected.BoundaryNames));
        Assert.That(Links(mesh), Is.EqualTo(Links(expected)));
        Assert.That(
            mesh.Elements().Max(e => mesh.Map(e, 0.3, -0.7).DistanceTo(expected.Map(e, 0.3, -0.7))),
            Is.LessThan(1e-14)
        );

        static FaceLink[] Links(Mesh mesh) =>
            [.. Enumerable.Range(0, 4 * mesh.ElementCount).Select(face => mesh.Link(face / 4, face % 4))];
    }

    private static Point OnSide(this Mesh mesh, int element, int side, double along)
    {
        var (xi, eta) = FaceLink.OnSide(side, along);
        return mesh.Map(element, xi, eta);
    }
}
