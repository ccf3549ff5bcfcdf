using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HpMlmc.Statistics.Tests;

/// <summary>The examples of docs/inputs.md.</summary>
public class InputSnippets
{
    [Test]
    public void Overview()
    {
        var inputs = new RandomInputs
        {
            { "load", new LogNormal(0, 0.2) },
            { "cracks", new Poisson(3) },
            { "gap", InputDistribution.Truncated(new Normal(0.5, 0.4), lower: 0) },
            { "friction", InputDistribution.Interpolated([0.31, 0.28, 0.35, 0.30, 0.41]) },
            { "modes", new Normal(0, 1), 20 },
        };
        var y = inputs.Draw(seed: 0, level: 0, index: 0);
        double load = y["load"],
            firstMode = y.Vector("modes")[0];

        Assert.That((inputs.Dimension, load, firstMode), Is.EqualTo((24, y.Values[0], y.Values[4])));
    }

    [Test]
    public void MeanAndSpread()
    {
        var strength = InputDistribution.LogNormalWithMean(355, Spread.StandardDeviation(25));
        var wind = InputDistribution.GumbelWithMean(25, Spread.CoefficientOfVariation(0.15));
        var toughness = InputDistribution.WeibullWithMean(40, Spread.CoefficientOfVariation(0.2));

        double[,] correlation =
        {
            { 1, -0.4 },
            { -0.4, 1 },
        };
        var steel = GaussianCopula.FromPearson([strength, toughness], correlation);

        double[][] draws = Draws.Of(new() { { "steel", steel }, { "wind", wind } }, 4096, quasi: true);
        Assert.That(draws.Select(x => x.Mean()), Is.EqualTo(new[] { 355.0, 40, 25 }).Within(0.1).Percent);
        Assert.That(draws.Select(x => x.StandardDeviation()), Is.EqualTo(new[] { 25, 8, 3.75 }).Within(1).Percent);
        Assert.That(Correlation.Pearson(draws[0], draws[1]), Is.EqualTo(-0.4).Within(0.002));
    }

    [Test]
    public void Distributions()
    {
        using var scratch = new ScratchDirectory();
        string path = scratch["tests.csv"];
        File.WriteAllText(path, "specimen;strength\nA;31,5\nB;28\nC;40,25\n");
        RandomInputs inputs = [];

        inputs.Add("surge", InputDistribution.Truncated(new Normal(0, 1), lower: 8));
        inputs.Add("faults", InputDistribution.Truncated(new Poisson(3), lower: 1, upper: 5));

        double[] measured = Measurements.ReadCsv(path, column: "strength");
        inputs.Add("strength", InputDistribution.Resampled(measured));

        // Fréchet's distribution, for the strongest gust of a year.
        inputs.Add("gust", InputDistribution.FromQuantileFunction(p => 25 * Math.Pow(-Math.Log(p), -0.1)));

        double[][] draws = Draws.Of(inputs, 1024, quasi: true);
        Assert.That(draws[0], Is.All.InRange(8, 10));
        Assert.That(draws[1].Distinct(), Is.EquivalentTo(new[] { 1, 2, 3, 4, 5 }));
        Assert.That(draws[2].Distinct(), Is.EquivalentTo(new[] { 31.5, 28, 40.25 }));
        Assert.That(draws[3].Mean(), Is.EqualTo(25 * MathNet.Numerics.SpecialFunctions.Gamma(0.9)).Within(0.02));
    }

    [Test]
    public void DependentValues()
    {
        double[,] rankCorrelation =
        {
            { 1, -0.6 },
            { -0.6, 1 },
        };
        var inputs = new RandomInputs
        {
            {
                "wind",
                new CorrelatedNormals(
                    [10, 2],
                    new[,]
                    {
                        { 4, 1.5 },
                        { 1.5, 1 },
                    }
                )
            },
            { "soil", new GaussianCopula([new LogNormal(3, 0.3), new Beta(8, 5)], rankCorrelation) },
        };
        var y = inputs.Draw(seed: 0, level: 0, index: 0);
        double cohesion = y.Vector("soil")[0],
            friction = y.Vector("soil")[1];

        double[][] draws = Draws.Of(inputs, 4096, quasi: true);
        Assert.That((cohesion, friction), Is.EqualTo((y.Values[2], y.Values[3])));
        Assert.That(Correlation.Spearman(draws[2], draws[3]), Is.EqualTo(-0.6).Within(0.005));
    }

    [Test]
    public void Field()
    {
        double[] nodes = [.. Enumerable.Range(0, 257).Select(i => i / 256.0)];
        var field = RandomField.LogNormal(nodes, logMean: 0, (a, b) => 0.25 * Math.Exp(-Math.Abs(a - b) / 0.3));
        var inputs = new RandomInputs { { "permeability", field } };

        // The flow through a porous rod. Levels 0 to 6 have 4 to 256 cells, and read the field at their own nodes.
        static double Flow(int level, InputSample y)
        {
            var k = y.Vector("permeability");
            int cells = 4 << level,
                stride = 256 / cells;
            double resistance = 0;
            for (int i = 0; i < 256; i += stride)
            {
                resistance += (1 / k[i] + 1 / k[i + stride]) / (2 * cells);
            }

            return 1 / resistance;
        }

        // On every level the mean resistance is that of a lognormal value, exp(σ²/2).
        InputSample[] samples = [.. Enumerable.Range(0, 1024).Select(i => inputs.DrawQuasi(0, 0, 0, i))];
        Assert.That(
            new[] { 0, 6 }.Select(level => samples.Average(y => 1 / Flow(level, y))),
            Is.All.EqualTo(Math.Exp(0.125)).Within(0.005)
        );
    }
}
