namespace HpMlmc.Galerkin;

/// <summary>Each element's degree, and where its Gauss nodes lie in the list of all of them.</summary>
internal sealed class NodeLayout
{
    private readonly int[] _degrees;
    private readonly int[] _firsts;

    public NodeLayout(int[] degrees)
    {
        (_degrees, _firsts) = (degrees, new int[degrees.Length + 1]);
        (Lowest, Highest) = (degrees.Min(), degrees.Max());
        for (int element = 0; element < degrees.Length; element++)
        {
            _firsts[element + 1] = checked(_firsts[element] + Size(degrees[element]));
        }
    }

    public IReadOnlyList<int> Degrees => _degrees.AsReadOnly();

    public int Lowest { get; }

    public int Highest { get; }

    public int Elements => _degrees.Length;

    /// <summary>The nodes of all elements.</summary>
    public int Count => _firsts[^1];

    public static NodeLayout Uniform(int elements, int degree) => new([.. Enumerable.Repeat(degree, elements)]);

    /// <summary>The nodes of an element of some degree.</summary>
    public static int Size(int degree) => (degree + 1) * (degree + 1);

    public int Degree(int element) => _degrees[element];

    public int First(int element) => _firsts[element];

    public Range Of(int element) => _firsts[element].._firsts[element + 1];

    public NodeLayout With(Func<int, int> degree) => new([.. _degrees.Select(degree)]);

    /// <summary>Evaluates each element's polynomial at its nodes in another layout.</summary>
    public void Interpolate(ReadOnlySpan<double> values, NodeLayout to, Span<double> result)
    {
        for (int element = 0; element < Elements; element++)
        {
            TensorInterpolation
                .Between(Degree(element), to.Degree(element))
                .Apply(values[Of(element)], result[to.Of(element)]);
        }
    }
}
