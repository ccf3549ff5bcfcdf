using System.Collections;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>A model's named random inputs, independent of each other. Enumerating it gives their names.</summary>
/// <remarks>
/// Any continuous or discrete MathNet distribution will do, and so will your own with a cumulative distribution
/// function. <see cref="InputDistribution"/> makes truncated and measured ones. Values that depend on each other share
/// one name. A sample takes one uniform number for each value, and is never infinite; a distribution's random source is
/// not used. There may be up to 2²⁴ values in all. Drawing is thread-safe; adding is not.
/// </remarks>
/// <example>
/// <code>
/// var inputs = new RandomInputs { { "a", new ContinuousUniform(0, 1) }, { "modes", new Normal(0, 1), 20 } };
/// </code>
/// </example>
public sealed class RandomInputs : IEnumerable<string>
{
    private const int MaxDimension = 1 << 24;

    private readonly List<RandomInput> _inputs = [];
    private readonly HashSet<string> _names = new(StringComparer.Ordinal);
    private InputLayout? _layout;
    private QuasiOrder? _quasiOrder;

    /// <summary>The number of values in a sample: one for each scalar input and each entry of a vector.</summary>
    public int Dimension { get; private set; }

    /// <summary>The parts of a sample that are independent of each other, in order: one for each name.</summary>
    internal IReadOnlyList<InputUnit> Units => Layout.Units;

    /// <summary>The law of each value, before any dependence mixes them.</summary>
    internal IEnumerable<Marginal> Marginals => _inputs.SelectMany(input => input.Marginals);

    /// <summary>What ties the values of each unit together, if anything does.</summary>
    internal IEnumerable<IDependence?> Dependences => _inputs.Select(input => input.Dependence);

    private InputLayout Layout =>
        _layout ??= new InputLayout(_inputs.Select(input => (input.Name, input.Marginals.Length, input.IsVector)));

    private QuasiOrder QuasiOrder => _quasiOrder ??= new QuasiOrder(_inputs, Units);

    /// <summary>Adds a scalar input.</summary>
    /// <exception cref="ArgumentException">
    /// The name is taken, or the distribution has no usable distribution function.
    /// </exception>
    public void Add(string name, IUnivariateDistribution distribution) =>
        Append(new RandomInput(name, [Invert(name, distribution)], IsVector: false));

    /// <summary>Adds a vector of <paramref name="count"/> independent values with one distribution.</summary>
    /// <inheritdoc cref="Add(string, IUnivariateDistribution)" path="/exception"/>
    public void Add(string name, IUnivariateDistribution distribution, int count)
    {
        RequireRoom(name, count);
        Append(new RandomInput(name, [.. Enumerable.Repeat(Invert(name, distribution), count)], IsVector: true));
    }

    /// <summary>Adds a vector of independent values, each with its own distribution.</summary>
    /// <inheritdoc cref="Add(string, IUnivariateDistribution)" path="/exception"/>
    public void Add(string name, IEnumerable<IUnivariateDistribution> distributions)
    {
        ArgumentNullException.ThrowIfNull(distributions);
        Append(
            new RandomInput(name, [.. distributions.Select(distribution => Invert(name, distribution))], IsVector: true)
        );
    }

    /// <summary>Adds a vector of correlated normal values.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public void Add(string name, CorrelatedNormals normals)
    {
        ArgumentNullException.ThrowIfNull(normals);
        Append(name, normals);
    }

    /// <summary>Adds a vector of dependent values, each with its own distribution.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public void Add(string name, GaussianCopula copula)
    {
        ArgumentNullException.ThrowIfNull(copula);
        Append(name, copula);
    }

    /// <summary>Adds a vector of a random field's values at its points.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public void Add(string name, RandomField field)
    {
        ArgumentNullException.ThrowIfNull(field);
        Append(name, field);
    }

    /// <summary>
    /// The inputs of one sample, as a pure function of the arguments. Samples that differ in any are independent.
    /// </summary>
    /// <param name="seed">Any number.</param>
    /// <param name="level">The sample's level, from 0 to 65,535.</param>
    /// <param name="index">The sample's number on its level, from 0.</param>
    public InputSample Draw(long seed, int level, long index)
    {
        var values = InputSample.Create(Layout, out var sample);
        new CounterSequence(seed, CounterPurpose.Inputs, level, index).Fill(values);
        Transform(values);
        return sample;
    }

    /// <summary>
    /// The central sample, for a trial solve: each uniform number that a sample takes is 0.5. So every value is the
    /// median of its own distribution, also where values depend on each other.
    /// </summary>
    public InputSample Median()
    {
        var values = InputSample.Create(Layout, out var sample);
        values.Fill(0.5);
        Transform(values);
        return sample;
    }

    /// <summary>
    /// A sample with given values, in the order of <see cref="InputSample.Values"/>, for a single solve.
    /// </summary>
    public InputSample FromValues(params ReadOnlySpan<double> values)
    {
        RequireDimension(values);
        values.CopyTo(InputSample.Create(Layout, out var sample));
        return sample;
    }

    /// <inheritdoc/>
    public IEnumerator<string> GetEnumerator() => Layout.Names.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>
    /// Point <paramref name="index"/> of one of a level's independently scrambled low-discrepancy sequences.
    /// </summary>
    internal InputSample DrawQuasi(long seed, int level, int replicate, long index)
    {
        var values = InputSample.Create(Layout, out var sample);
        ScrambledSobol.Fill(seed, level, replicate, index, values);
        QuasiOrder.Arrange(values);
        Transform(values);
        return sample;
    }

    /// <summary>The sample with some normal scores of the independent variables that the inputs are made of.</summary>
    internal InputSample FromScores(ReadOnlySpan<double> scores)
    {
        var values = InputSample.Create(Layout, out var sample);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = ScoreTable.Probability(scores[i]);
        }

        Transform(values);
        return sample;
    }

    /// <summary>Those scores of a plain sample, or of a replicate's point.</summary>
    internal double[] ScoresOf(long seed, int level, int? replicate, long index)
    {
        double[] point = new double[Dimension];
        if (replicate is null)
        {
            new CounterSequence(seed, CounterPurpose.Inputs, level, index).Fill(point);
        }
        else
        {
            ScrambledSobol.Fill(seed, level, replicate.Value, index, point);
            QuasiOrder.Arrange(point);
        }

        return Array.ConvertAll(point, NormalQuantile.At);
    }

    /// <summary>
    /// A second input for a sample, from the coordinates that follow its own, and so independent of it.
    /// </summary>
    internal InputSample DrawPartner(long seed, int level, int? replicate, long index)
    {
        const int MostOnStack = 256;
        var values = InputSample.Create(Layout, out var sample);
        var both = 2 * Dimension <= MostOnStack ? stackalloc double[2 * Dimension] : new double[2 * Dimension];
        if (replicate is null)
        {
            new CounterSequence(seed, CounterPurpose.Inputs, level, index).Fill(both);
        }
        else
        {
            ScrambledSobol.Fill(seed, level, replicate.Value, index, both);
            QuasiOrder.Arrange(both[Dimension..]);
        }

        both[Dimension..].CopyTo(values);
        Transform(values);
        return sample;
    }

    /// <summary>Turns probabilities into the values of a sample, in place.</summary>
    internal void Transform(Span<double> values)
    {
        foreach (var input in CollectionsMarshal.AsSpan(_inputs))
        {
            input.Transform(values[..input.Marginals.Length]);
            values = values[input.Marginals.Length..];
        }
    }

    /// <summary>A copy that inputs added to this set later do not reach.</summary>
    internal RandomInputs Snapshot()
    {
        var copy = new RandomInputs();
        _inputs.ForEach(copy.Append);
        return copy;
    }

    /// <summary>A line for each input, which differs if the input's law does.</summary>
    internal IReadOnlyList<string> Describe() => _inputs.ConvertAll(input => input.Describe());

    private static Marginal Invert(string name, IUnivariateDistribution distribution) =>
        Marginal.Require(distribution, $"The input '{name}'");

    private void Append(string name, IDependence dependence) =>
        Append(
            new RandomInput(
                name,
                [.. Enumerable.Repeat(Marginal.Of(new Normal()), dependence.Length)],
                IsVector: true,
                dependence
            )
        );

    private void Append(RandomInput input)
    {
        InputLayout.ValidateName(input.Name, _names.Contains);
        RequireRoom(input.Name, input.Marginals.Length);
        _names.Add(input.Name);
        _inputs.Add(input);
        Dimension += input.Marginals.Length;
        (_layout, _quasiOrder) = (null, null);
    }

    private void RequireRoom(string name, int count)
    {
        if (count < 1 || count > MaxDimension - Dimension)
        {
            throw new ArgumentOutOfRangeException(
                nameof(count),
                $"The input '{name}' needs at least one value, and all inputs together at most {MaxDimension}."
            );
        }
    }

    private void RequireDimension(ReadOnlySpan<double> values)
    {
        if (values.Length != Dimension)
        {
            throw new ArgumentException(
                $"The inputs have {Dimension} values, but {values.Length} were given.",
                nameof(values)
            );
        }
    }
}
