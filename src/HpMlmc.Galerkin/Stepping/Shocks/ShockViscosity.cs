using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>
/// The artificial viscosity of a whole mesh, which is set between two steps. A vertex takes the greatest that the
/// elements around it ask for, so the viscosity is continuous, and is there before a shock arrives.
/// </summary>
internal sealed class ShockViscosity
{
    private readonly Discretization _discretization;
    private readonly int[] _vertexOfCorner;
    private readonly double[] _atVertex;
    private readonly double[] _greatest;

    // For each degree, what a viscosity of 1 adds to the rate that limits the step, as a share of the convective rate.
    private readonly double[] _stiffness;

    // A lower degree needs more viscosity. The vertices hold that of the highest, and each element has a factor on it.
    private readonly double[] _factors;

    public ShockViscosity(Discretization discretization)
    {
        int elements = discretization.Mesh.ElementCount;
        (_discretization, _vertexOfCorner) = (discretization, FindVertices(discretization.Mesh));
        (_atVertex, _greatest) = (new double[_vertexOfCorner.Max() + 1], new double[elements]);
        (SquaredRoughness, Convective) = (new double[elements], new double[elements]);
        _factors = [.. discretization.Degrees.Select(degree => (double)discretization.Degree / degree)];
        _stiffness =
        [
            .. Enumerable
                .Range(0, discretization.Degree + 1)
                .Select(degree => new StepLimits(discretization.Scheme, discretization.CourantNumber, degree))
                .Select(limits => limits.Step(convective: 1, 0) / limits.Step(0, viscous: 0.5)),
        ];
    }

    /// <summary>Each element's, as of the end of the last step.</summary>
    public double[] SquaredRoughness { get; }

    /// <summary>Each element's convective sum, as <see cref="StepLimits.Step"/> takes it.</summary>
    public double[] Convective { get; }

    public double AtCorner(int element, int corner) =>
        _factors[element] * _atVertex[_vertexOfCorner[4 * element + corner]];

    public double Greatest(int element) => _greatest[element];

    /// <summary>
    /// The factor on an element's convective sum that makes its step short enough for the viscosity too.
    /// </summary>
    public double Slowing(int element) => 1 + _stiffness[_discretization.Layout.Degree(element)] * _greatest[element];

    /// <summary>Finds the viscosity from the roughness.</summary>
    /// <returns>The greatest convective sum times its <see cref="Slowing"/>, and an element that has it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Sum, int Element) Spread()
    {
        Array.Clear(_atVertex);
        for (int element = 0; element < _greatest.Length; element++)
        {
            double asked =
                _discretization.ShockCapturing!.Viscosity(
                    Math.Sqrt(SquaredRoughness[element]),
                    _discretization.Layout.Degree(element)
                ) / _factors[element];
            for (int corner = 0; asked > 0 && corner < 4; corner++)
            {
                ref double held = ref _atVertex[_vertexOfCorner[4 * element + corner]];
                held = Math.Max(held, asked);
            }
        }

        (double Sum, int Element) limit = default;
        for (int element = 0; element < _greatest.Length; element++)
        {
            _greatest[element] = double.MaxNative(
                double.MaxNative(AtCorner(element, 0), AtCorner(element, 1)),
                double.MaxNative(AtCorner(element, 2), AtCorner(element, 3))
            );
            limit = Convective[element] * Slowing(element) is var sum && sum > limit.Sum ? (sum, element) : limit;
        }

        return limit;
    }

    // Corners that the links join are one vertex, across periodic pairs too. They count with ξ fastest.
    private static int[] FindVertices(Mesh mesh)
    {
        int[] vertices = new int[4 * mesh.ElementCount];
        Array.Fill(vertices, -1);
        Stack<int> pending = [];
        for (int first = 0, count = 0; first < vertices.Length; first++)
        {
            if (vertices[first] >= 0)
            {
                continue;
            }

            pending.Push(first);
            while (pending.TryPop(out int corner))
            {
                vertices[corner] = count;
                var (element, xi, eta) = (corner / 4, corner % 2, corner / 2 % 2);
                Cross(mesh.Link(element, xi), end: eta);
                Cross(mesh.Link(element, 2 + eta), end: xi);
            }

            count++;
        }

        return vertices;

        void Cross(FaceLink link, int end)
        {
            end = link.Reversed ? 1 - end : end;
            int corner = 4 * link.Element + FaceLink.IndexOnSide(link.Side, end, count: 2);
            if (!link.IsBoundary && vertices[corner] < 0)
            {
                pending.Push(corner);
            }
        }
    }
}
