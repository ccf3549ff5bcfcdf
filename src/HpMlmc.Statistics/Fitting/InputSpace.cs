using System.Collections.Concurrent;

namespace HpMlmc.Statistics;

/// <summary>A model's inputs as independent normal scores, with the polynomials of each.</summary>
internal sealed class InputSpace
{
    /// <summary>A fit's time grows with the inputs, and with more than these it would take minutes.</summary>
    public const int MostInputs = 512;

    private readonly ConcurrentDictionary<int, Cloud> _clouds = [];

    public InputSpace(RandomInputs inputs, long seed)
    {
        var ofLaw = inputs
            .Marginals.DistinctBy(marginal => marginal.Description)
            .ToDictionary(marginal => marginal.Description, marginal => ScoreTable.Of(marginal));
        var families = ofLaw.Values.ToDictionary(law => law, OrthogonalFamily.Of);
        Laws = [.. inputs.Marginals.Select(marginal => ofLaw[marginal.Description])];
        (Families, Own, Seed) = (
            [.. Laws.Select(law => families[law])],
            new([NormalPart.Centred(inputs.Dimension)]),
            seed
        );
    }

    public IReadOnlyList<ScoreTable> Laws { get; }

    public IReadOnlyList<OrthogonalFamily> Families { get; }

    /// <summary>The polynomials for a fit whose square is integrated.</summary>
    public IReadOnlyList<OrthogonalFamily> Bounded =>
        field ??= Repeating<OrthogonalFamily>.Of(Families).Select(family => family.CutAt(NormalPart.MostScore)).Each();

    public RareValue[] RareValues => field ??= RareValue.Of(Laws);

    public long Seed { get; }

    public int Dimension => Families.Count;

    /// <summary>The inputs' own law.</summary>
    public NormalMixture Own { get; }

    public PointTable At(double[][] scores) => new(Families, scores);

    /// <summary>Points of the inputs' own law, which all questions share.</summary>
    public Cloud PlainCloud(int size) => _clouds.GetOrAdd(size, _ => new(this, Own, size));
}
