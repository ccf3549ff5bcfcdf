using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HpMlmc.Statistics.Tests;

public class RandomInputsTests
{
    private static RandomInputs Pair => new() { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, 1) } };

    [Test]
    public void MedianHasTheMedianOfEveryKindOfInput()
    {
        double[,] correlation =
        {
            { 1, 0.6 },
            { 0.6, 1 },
        };
        var inputs = new RandomInputs
        {
            { "wait", new Exponential(2) },
            { "die", new DiscreteUniform(1, 5) },
            { "pair", new LogNormal(1, 3), 2 },
            { "half", InputDistribution.Truncated(new Normal(0, 1), lower: 0) },
            { "measured", InputDistribution.Resampled([1, 70, 4]) },
            { "normals", new CorrelatedNormals([3, -8], correlation) },
            { "copula", new GaussianCopula([new Exponential(1), new ContinuousUniform(2, 3)], correlation) },
            { "field", RandomField.LogNormal([0.0, 1], x => x, (a, b) => Math.Exp(-Math.Abs(a - b))) },
        };
        double[] medians =
        [
            Math.Log(2) / 2,
            3,
            Math.E,
            Math.E,
            0.6744897501960817,
            4,
            3,
            -8,
            Math.Log(2),
            2.5,
            1,
            Math.E,
        ];
        Assert.That(inputs.Median().Values.ToArray(), Is.EqualTo(medians).Within(1e-9));
    }

    [Test]
    public void NoTwoSeedsLevelsOrIndicesShareAValue()
    {
        var inputs = new RandomInputs { { "u", new ContinuousUniform(), 3 } };
        List<double> values = [];
        foreach ((long seed, int level) in new[] { (-1L, 0), (0, 0), (1, 0), (0, 1), (1, 1), (1L << 32, 0) })
        {
            foreach (long index in Enumerable.Range(0, 1000).SelectMany(i => new[] { i, i + (1L << 32) }))
            {
                values.AddRange(inputs.Draw(seed, level, index).Values);
                values.Add(new RandomStream(seed, level, index).NextUniform());
            }
        }

        Assert.That(values.Distinct().Count(), Is.EqualTo(values.Count));
    }

    // With key 0 and counter 0 these are the leading bits of Philox's published answer, e169c58d6627e8d5.
    [Test]
    public void TheFirstDrawIsFixed() =>
        Assert.That(Pair.Draw(0, 0, 0)["a"], Is.EqualTo((0xe169c58d6627e + 0.5) / Math.Pow(2, 52)));

    [Test]
    public void ASampleKeepsItsValuesWhateverHappensLater([Values(1, 6, 7, 40)] int length)
    {
        var inputs = Pair;
        inputs.Add("v", new Exponential(2), length);
        var snapshot = inputs.Snapshot();
        var kept = inputs.Draw(3, 1, 7);
        inputs.Add("later", new Normal());
        inputs.Draw(3, 1, 8);

        double[] again = snapshot.Draw(3, 1, 7).Values.ToArray();
        Assert.That(kept.Values.ToArray(), Is.EqualTo(again).And.Length.EqualTo(length + 2));
        Assert.That((double[])[kept["a"], kept["z"], .. kept.Vector("v")], Is.EqualTo(again));
        Assert.That(kept.Names, Is.EqualTo(snapshot).And.EqualTo(new[] { "a", "z", "v" }));
    }

    [Test]
    public void EachNameIsOneIndependentUnit()
    {
        var inputs = Pair;
        inputs.Add(
            "copula",
            new GaussianCopula(
                [new Normal(), new Poisson(2)],
                new[,]
                {
                    { 1, 0.5 },
                    { 0.5, 1 },
                }
            )
        );
        inputs.Add("field", RandomField.Gaussian(Enumerable.Range(1, 20), 0, (i, j) => Math.Min(i, j)));
        inputs.Add("last", new Normal(), 3);
        Assert.That(
            inputs.Units.Select(unit => (unit.Name, unit.Offset..(unit.Offset + unit.Length))),
            Is.EqualTo(new[] { ("a", 0..1), ("z", 1..2), ("copula", 2..4), ("field", 4..24), ("last", 24..27) })
        );
    }

    [Test]
    public void TheLesserModesOfFieldsTakeTheLastCoordinatesInTurn()
    {
        var field = RandomField.Gaussian(Enumerable.Range(1, 18), 0, (i, j) => Math.Min(i, j));
        var inputs = new RandomInputs
        {
            { "f", field },
            { "g", field },
            { "u", new ContinuousUniform() },
        };
        double[] point = new double[inputs.Dimension];
        ScrambledSobol.Fill(5, 1, 2, 77, point);

        double[] uniforms = [.. point[..16], point[33], point[35], .. point[16..32], point[34], point[36], point[32]];
        Assert.That(
            inputs.DrawQuasi(5, 1, 2, 77).Values.ToArray(),
            Is.EqualTo(inputs.FromUniforms(uniforms).Values.ToArray())
        );
    }

    [Test, NonParallelizable]
    public void DrawingEightValuesAllocatesNothing()
    {
        var inputs = new RandomInputs
        {
            { "g", new Gamma(2, 1) },
            { "n", new Poisson(3) },
            { "z", new Normal(), 6 },
        };
        var stream = new RandomStream();
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < 500; i++)
            {
                stream.Reset(0, 0, i);
                _ = inputs.Draw(0, 0, i)["g"] + inputs.DrawQuasi(0, 0, 1, i).Vector("z")[5] + stream.NextNormal();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.That(Allocated(), Is.Zero);
    }

    [Test]
    [SetCulture("de-DE")]
    public void TextIsTheSameInEveryCulture()
    {
        var inputs = new RandomInputs
        {
            { "a", new ContinuousUniform(0.1 + 0.2, 1) },
            { "v", new Poisson(2.5), 2 },
            { "w", [new Normal(0, 1e-7), new Categorical([1, 3])] },
            {
                "c",
                new CorrelatedNormals(
                    [1, 2],
                    new[,]
                    {
                        { 1, 0.5 },
                        { 0.5, 2 },
                    }
                )
            },
        };

        Assert.That(new InputSample(("a", 0.5), ("z", -1.25)).ToString(), Is.EqualTo("a = 0.5, z = -1.25"));
        Assert.That(
            inputs.FromValues(0.5, 1, 2, 3, 4, 5, 6.5).ToString(),
            Is.EqualTo("a = 0.5, v = [1, 2], w = [3, 4], c = [5, 6.5]")
        );
        Assert.That(
            inputs.Describe(),
            Is.EqualTo(
                new[]
                {
                    "a ~ ContinuousUniform(0.30000000000000004, 1)",
                    "v ~ 2 x Poisson(2.5)",
                    "w ~ [Normal(0, 1E-07), Categorical(0.25, 0.75)]",
                    "c ~ CorrelatedNormals([1, 2], [1, 0.5, 2])",
                }
            )
        );
    }

    [Test]
    public void ALongDescriptionStaysShortAndStillTellsTheLastParameter()
    {
        static string Describe(double last) =>
            new RandomInputs
            {
                { "v", Enumerable.Range(0, 999).Select(i => new Normal(i, i < 998 ? 1 : last)) },
            }.Describe()[0];
        Assert.That(Describe(1), Has.Length.LessThan(200).And.Not.EqualTo(Describe(2)));
    }

    [Test]
    public void ManyNamesAndNoneWork()
    {
        var sample = new InputSample([.. Enumerable.Range(0, 30).Select(i => ($"x{i}", (double)i))]);
        Assert.That(sample["x29"], Is.EqualTo(29));
        Assert.That(new RandomInputs().Draw(0, 0, 0).Values.Length + default(InputSample).Values.Length, Is.Zero);
    }

    [Test]
    public void MistakesAreNamed()
    {
        var inputs = Pair;
        inputs.Add("v", new Normal(), 3);
        Assert.That(
            () => inputs.Draw(0, 0, 0)["A"],
            Throws.TypeOf<KeyNotFoundException>().With.Message.Contains("'a', 'z', 'v'")
        );
        Assert.That(
            () => inputs.Draw(0, 0, 0)["v"],
            Throws.InvalidOperationException.With.Message.Contains("Vector(\"v\")")
        );
        Assert.That(() => inputs.Add("a", new Normal()), Throws.ArgumentException.With.Message.Contains("already"));
        Assert.That(() => inputs.Add("two\nlines", new Normal()), Throws.ArgumentException);
        Assert.That(() => inputs.Add("w", new Normal(), 0), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => inputs.Add("w", new Normal(), int.MaxValue), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => inputs.Draw(0, -1, 0), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => inputs.FromValues(1, 2), Throws.ArgumentException.With.Message.Contains("have 5 values"));
        Assert.That(inputs.Dimension, Is.EqualTo(5));
    }

    [Test]
    public void CorrelatedNormalsHaveTheirMeanAndCovarianceInMixedUnits()
    {
        double[] mean = [1, -2e-9, 3e6];
        double[] deviation = [1, 1e-9, 1e6];
        double[,] correlation =
        {
            { 1, 0.6, -0.3 },
            { 0.6, 1, 0.2 },
            { -0.3, 0.2, 1 },
        };
        var inputs = new RandomInputs
        {
            {
                "c",
                new CorrelatedNormals(mean, Draws.Matrix(3, (i, j) => correlation[i, j] * deviation[i] * deviation[j]))
            },
        };
        double[][] entries = Draws.Of(inputs, 4096, quasi: true);

        for (int i = 0; i < 3; i++)
        {
            Assert.That(entries[i].Mean(), Is.EqualTo(mean[i]).Within(0.002 * deviation[i]));
            for (int j = 0; j < 3; j++)
            {
                Assert.That(
                    entries[i].Covariance(entries[j]) / (deviation[i] * deviation[j]),
                    Is.EqualTo(correlation[i, j]).Within(0.01)
                );
            }
        }
    }

    [Test]
    public void ANumericallySingularCovarianceIsFactorisedToRounding()
    {
        const int N = 60;
        double[,] covariance = Draws.Matrix(N, (i, j) => i == 0 || j == 0 ? 0 : Math.Exp(-Math.Pow((i - j) / 20.0, 2)));
        var normals = new CorrelatedNormals(new double[N], covariance);
        Assert.That(Draws.CovarianceOf(normals), Is.EqualTo(covariance).Within(1e-10));
    }

    [TestCase(1, 2, 2, 1, "semi-definite")]
    [TestCase(1, 0.5, 0.4, 1, "symmetric")]
    [TestCase(-1, 0, 0, 1, "negative variance")]
    [TestCase(1, double.NaN, 0, 1, "finite")]
    [TestCase(0, 1, 1, 0, "semi-definite")]
    public void AMatrixThatIsNoCovarianceIsRefused(double a, double b, double c, double d, string reason) =>
        Assert.That(
            () =>
                new CorrelatedNormals(
                    [0, 0],
                    new[,]
                    {
                        { a, b },
                        { c, d },
                    }
                ),
            Throws.ArgumentException.With.Message.Contains(reason)
        );
}
