using System.Globalization;
using static System.FormattableString;

namespace HpMlmc.Galerkin.Tests;

/// <summary>Writes a file of format 2.2 from blocks of straight cells, and curves along their grid lines.</summary>
internal sealed class GmshSketch
{
    private readonly List<Point> _nodes = [];
    private readonly Dictionary<Point, int> _shared = [];
    private readonly List<string> _elements = [];
    private readonly List<string> _names = [];
    private readonly List<string> _links = [];
    private int _surfaces;

    /// <summary>Moves the nodes as they are written.</summary>
    public Func<Point, Point> Map { get; init; } = point => point;

    public string Digits { get; init; } = "R";

    /// <summary>A surface of n × n squares, each whole or cut along a random diagonal.</summary>
    public GmshSketch Block(Point lower, Point upper, int n, bool triangles = false)
    {
        var (random, surface) = (new Random(n), ++_surfaces);
        for (int cell = 0; cell < n * n; cell++)
        {
            var (j, i) = Math.DivRem(cell, n);
            int[] corners = [Corner(i, j), Corner(i + 1, j), Corner(i + 1, j + 1), Corner(i, j + 1)];
            int[][] cells =
                !triangles
                    ?
                    [
                        [0, 1, 2, 3],
                    ]
                : random.Next(2) == 0
                    ?
                    [
                        [0, 1, 2],
                        [2, 3, 0],
                    ]
                :
                [
                    [1, 2, 3],
                    [3, 0, 1],
                ];
            _elements.AddRange(
                cells.Select(own => $"{own.Length - 1} 2 0 {surface} {string.Join(' ', own.Select(k => corners[k]))}")
            );
        }

        return this;

        int Corner(int i, int j) =>
            Node(new(double.Lerp(lower.X1, upper.X1, (double)i / n), double.Lerp(lower.X2, upper.X2, (double)j / n)));
    }

    /// <summary>Lets what follows have nodes of its own.</summary>
    public GmshSketch Apart()
    {
        _shared.Clear();
        return this;
    }

    /// <summary>Puts the sides along a path into a physical curve.</summary>
    public GmshSketch Curve(string name, params Point[] path)
    {
        _names.AddRange(_names.Contains(name) ? [] : [name]);
        foreach (int[] nodes in path.Zip(path.Skip(1), Along))
        {
            _elements.AddRange(nodes.Zip(nodes.Skip(1), (a, b) => $"1 2 {_names.IndexOf(name) + 1} 1 {a} {b}"));
        }

        return this;
    }

    /// <summary>Declares the nodes between two points to be shifted copies of others.</summary>
    public GmshSketch Periodic(Point from, Point to, Point shift)
    {
        string[] pairs = [.. Along(from, to).Zip(Along(from.Minus(shift), to.Minus(shift)), (a, b) => $"{a} {b}")];
        _links.Add($"1 1 2\n{pairs.Length}\n{string.Join('\n', pairs)}");
        return this;
    }

    public override string ToString()
    {
        string Text(double x) => x.ToString(Digits, CultureInfo.InvariantCulture);
        return GmshText.With(
                [.. _nodes.Select(Map).Select((p, i) => $"{i + 1} {Text(p.X1)} {Text(p.X2)} 0")],
                [.. _elements.Select((element, i) => $"{i + 1} {element}")]
            )
            + Section("PhysicalNames", [.. _names.Select((name, i) => $"1 {i + 1} \"{name}\"")])
            + Section("Periodic", _links);

        static string Section(string name, List<string> rows) =>
            Invariant($"${name}\n{rows.Count}\n{string.Join('\n', rows)}\n$End{name}\n");
    }

    private int Node(Point point)
    {
        var key = new Point(Math.Round(point.X1, 12) + 0.0, Math.Round(point.X2, 12) + 0.0);
        if (_shared.TryAdd(key, _nodes.Count + 1))
        {
            _nodes.Add(point);
        }

        return _shared[key];
    }

    private int[] Along(Point from, Point to) =>
        [
            .. _shared
                .Where(node => node.Key.DistanceTo(from) + node.Key.DistanceTo(to) < from.DistanceTo(to) + 1e-9)
                .OrderBy(node => node.Key.DistanceTo(from))
                .Select(node => node.Value),
        ];
}
