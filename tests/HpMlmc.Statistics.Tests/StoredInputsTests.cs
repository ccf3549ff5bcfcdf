using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics.Tests;

/// <summary>
/// A stored run resumes only while its inputs keep their text and their draws, so both are pinned here.
/// </summary>
public class StoredInputsTests
{
    private static readonly RandomInputs _inputs = new()
    {
        { "t", InputDistribution.Truncated(new Normal(), lower: 8) },
        { "m", InputDistribution.Resampled([1, 2, 6]) },
        { "q", InputDistribution.FromQuantileFunction(p => p * p) },
        {
            "c",
            new GaussianCopula(
                [new Poisson(2), new Normal()],
                new[,]
                {
                    { 1, 0.5 },
                    { 0.5, 1 },
                }
            )
        },
        { "k", RandomField.LogNormal([1, 2, 3], logMean: 0, (a, b) => Math.Min(a, b)) },
    };

    [Test]
    public void TheTextsNeverChange() =>
        Assert.That(
            _inputs.Describe(),
            Is.EqualTo(
                new[]
                {
                    "t ~ Truncated(Normal(0, 1), 8, Infinity)",
                    "m ~ Resampled(3 values from 1 to 6, digest 5691368fcb8a5b28)",
                    "q ~ QuantileFunction(median 0.25, digest 8cea4ece52ba509f)",
                    "c ~ GaussianCopula([Poisson(2), Normal(0, 1)], [0.5])",
                    "k ~ LogNormalField(3 points, means and deviations digest c9e637d9dc9e3a75, "
                        + "correlations digest 1b6ce4fb88046931)",
                }
            )
        );

    [Test]
    public void TheDrawsNeverChange() =>
        Assert.That(
            _inputs.Draw(1, 2, 3).Values.ToArray(),
            Is.EqualTo(new[] { 8.109527984, 6, 0.283660678, 1, -0.261776938, 2.144596236, 2.745793908, 5.713912152 })
                .Within(1e-8)
        );
}
