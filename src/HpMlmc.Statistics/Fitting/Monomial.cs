namespace HpMlmc.Statistics;

/// <summary>A product of the orthonormal polynomials of some inputs.</summary>
internal sealed class Monomial : IEquatable<Monomial>
{
    private readonly int _hash;

    /// <param name="factors">The inputs in rising order, each with a degree above 0.</param>
    public Monomial((int Input, int Degree)[] factors)
    {
        Factors = factors;
        foreach ((int input, int degree) in factors)
        {
            _hash = (7919 * _hash) + (16 * input) + degree;
        }
    }

    public static Monomial Constant { get; } = new([]);

    public (int Input, int Degree)[] Factors { get; }

    public int DegreeOf(int input)
    {
        foreach (var factor in Factors)
        {
            if (factor.Input == input)
            {
                return factor.Degree;
            }
        }

        return 0;
    }

    /// <summary>The same product with another degree of one input.</summary>
    public Monomial With(int input, int degree)
    {
        int before = 0;
        while (before < Factors.Length && Factors[before].Input < input)
        {
            before++;
        }

        var after = Factors.AsSpan(DegreeOf(input) > 0 ? before + 1 : before);
        return new(
            degree > 0
                ? [.. Factors.AsSpan(0, before), (input, degree), .. after]
                : [.. Factors.AsSpan(0, before), .. after]
        );
    }

    public bool Equals(Monomial? other) => other?._hash == _hash && Factors.AsSpan().SequenceEqual(other.Factors);

    public override bool Equals(object? obj) => Equals(obj as Monomial);

    public override int GetHashCode() => _hash;
}
