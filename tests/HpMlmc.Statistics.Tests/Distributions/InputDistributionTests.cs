using MathNet.Numerics.Distributions;
using static HpMlmc.Statistics.InputDistribution;

namespace HpMlmc.Statistics.Tests;

public class InputDistributionTests
{
    [Test]
    public void ResampledMeasurementsAreEquallyLikely()
    {
        double[] measured = [4.5, -1, 4.5, 2, 30];
        Draws.AssertLaw(Resampled(measured), x => measured.Count(value => value <= x) / 5.0);
        Assert.That(Resampled([7]).Quantile(1), Is.EqualTo(7));
    }

    [Test]
    public void InterpolatedMeasurementsFillEachGapEvenly() =>
        Draws.AssertLaw(Interpolated([5, 0, 1, 1]), x =>
            (Math.Clamp(x, 0, 1) + (x >= 1 ? 1 : 0) + Math.Clamp((x - 1) / 4, 0, 1)) / 3
        );

    [Test]
    public void AQuantileFunctionGivesItsLaw()
    {
        var gumbel = FromQuantileFunction(p => -Math.Log(-Math.Log(p)));
        Draws.AssertLaw(gumbel, x => Math.Exp(-Math.Exp(-x)));
        Assert.That(gumbel.CumulativeDistribution(1), Is.EqualTo(Math.Exp(-1 / Math.E)).Within(1e-15));
        Assert.That(new[] { -1e9, 1e9 }.Select(gumbel.CumulativeDistribution), Is.EqualTo(new[] { 0.0, 1 }));
    }

    [Test]
    public void MistakesAreNamed()
    {
        Refusal.Names(() => Resampled([]), "from 1 to");
        Refusal.Names(() => Interpolated([1]), "from 2 to");
        Refusal.Names(() => Resampled([1, double.NaN]), "index 1 is NaN");
        Refusal.Names(() => FromQuantileFunction(p => -Math.Log(p)), "never fall");
        Refusal.Names(() => FromQuantileFunction(p => Math.Sqrt(p - 0.1)), "NaN");
        Refusal.Names(() => FromQuantileFunction(p => p > 0.999 ? double.PositiveInfinity : p), "finite");
        Assert.That(() => Resampled([1]).Quantile(95), Throws.TypeOf<ArgumentOutOfRangeException>());
    }

    [TestCase(0, 0.9, "never reaches 1: it ends at 0.9")]
    [TestCase(0, 0.9999, "never reaches 1")]
    [TestCase(0.25, 0.75, "never reaches 0: it starts at 0.25")]
    public void ADistributionFunctionThatFallsShortIsRefused(double start, double rise, string cause) =>
        Assert.That(
            () => new RandomInputs { { "load", new UserDistribution(x => start + (rise * Normal.CDF(0, 1, x))) } },
            Throws.ArgumentException.With.Message.Contains("'load'").And.Message.Contains(cause)
        );

    [Test]
    public void ADistributionFunctionThatFallsShortByRoundingDrawsNothingHuge()
    {
        var inputs = new RandomInputs { { "x", new UserDistribution(x => 1e-7 + (0.9999998 * Normal.CDF(0, 1, x))) } };
        Assert.That(inputs.FromUniforms([0])["x"], Is.InRange(-11, -5));
        Assert.That(inputs.FromUniforms([1])["x"], Is.InRange(5, 11));
    }

    [Test]
    [SetCulture("de-DE")]
    public void EachLawHasItsOwnDescription()
    {
        static UserDistribution Kinked(double rate) =>
            new(x => x <= 0 ? 0 : 1 - Math.Exp(x < 8 ? -x : -8 - (rate * (x - 8))));
        InputDistribution[] laws =
        [
            Truncated(new Normal(), 0.5),
            Truncated(new Normal(), upper: 0.5),
            Truncated(new Normal(), 0.5, 9),
            Truncated(new Normal(0, 2), 0.5),
            Truncated(Kinked(1), 8),
            Truncated(Kinked(2), 8),
            Resampled([1, 2, 4]),
            Resampled([1, 3, 4]),
            Interpolated([1, 2, 4]),
            FromQuantileFunction(p => p),
            FromQuantileFunction(p => p > 0.9999 ? 2 : p),
            FromQuantileFunction(p => Math.Abs(p - 0.6) < 0.002 ? 0.6 : p),
        ];
        Assert.That(laws.Select(law => new RandomInputs { { "x", law } }.Describe()[0]), Is.Unique);
        Assert.That(Resampled([4, 1, -0.0]).ToString(), Is.EqualTo(Resampled([0, 1, 4]).ToString()));
    }
}
