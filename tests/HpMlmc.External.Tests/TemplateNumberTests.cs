using System.Globalization;
using System.Text.Json;
using HpMlmc.External.Setup;
using HpMlmc.External.Templates;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.External.Tests;

/// <summary>How many digits a template's numbers have, and what the estimator is told of those that are lost.</summary>
public class TemplateNumberTests
{
    [Test]
    public void NumberInAFileHasAtMostTwentyCharacters()
    {
        foreach (double value in Values(mostPower: 307).Concat([double.MinValue, double.Epsilon, 1e15, 1e-5]))
        {
            string text = NumberForm.Short(value);
            double read = JsonDocument.Parse(text).RootElement.GetDouble();
            bool fits = value.ToString(CultureInfo.InvariantCulture).Replace("E-0", "E-").Length <= 20;
            Assert.That(text, Has.Length.AtMost(20).And.Match(@"^-?\d+(\.\d+(E[+-]\d+)?)?$"));
            Assert.That(read / value, Is.EqualTo(1).Within(fits ? 0 : 5e-13), text);
        }
    }

    [Test]
    public void FieldHasAPointAndLosesNoMoreThanIsStated([Values(7, 8, 10, 16, 24)] int columns)
    {
        double most = 0;
        foreach (double value in Values(mostPower: 98))
        {
            string text = NumberForm.InField(value, columns);
            Assert.That(text, Has.Length.EqualTo(columns).And.Match(@"^ *-?\d*\.\d*(E[+-]?\d+)?$"));
            most = Math.Max(most, Math.Abs(double.Parse(text, CultureInfo.InvariantCulture) / value - 1));
        }

        Assert.That(most, Is.InRange(NumberForm.MostLoss(columns) / 2, NumberForm.MostLoss(columns)));
    }

    [TestCase(0, "     0.0")]
    [TestCase(0.12345678, ".1234568")]
    [TestCase(0.00012345678, "1.235E-4")]
    [TestCase(1234567.8, "1234568.")]
    [TestCase(9999999.9, "  1.0E+7")]
    [TestCase(12345678, "1.2346E7")]
    [TestCase(2.0684272e11, "206.84E9")]
    [TestCase(1.2345678e-10, ".1235E-9")]
    [TestCase(-1.2345678e-12, "-1.2E-12")]
    public void FieldHasTheMostDigitsThatFit(double value, string text) =>
        Assert.That(NumberForm.InField(value, 8), Is.EqualTo(text));

    [TestCase("{{ a }}", null, null)]
    [TestCase("{{ a }}", 1e-6, 1e-6)]
    [TestCase("{{ a | width 16 }}", null, 5e-10)]
    [TestCase("{{ a | width 16 }}", 1e-6, 1e-6)]
    [TestCase("{{ a | width 16 }}{{ for i in 1..2 }}{{ a | width 10 }}{{ end }}", 1e-6, 5e-4)]
    public void NarrowestFieldIsTheLevelsRounding(string template, double? stated, double? rounding)
    {
        using var bench = new Workbench();
        var solver = bench.Printing(template, new() { Rounding = stated }).Solver(output => 0);
        Assert.That(solver.Describe(0).Rounding, Is.EqualTo(rounding));
    }

    [TestCase(2.0e5, 2.2e5, 0.05 / 2.0e5)]
    [TestCase(7.7e-9, 8.0e-9, 0.0005 / 7.7)]
    [TestCase(-2e-12, -1e-12, 0.05)]
    public void KnownInputsTellWhatAFieldLoses(double low, double high, double halfOfLastDigit)
    {
        using var bench = new Workbench();
        var program = bench.Printing("{{ a | width 8 }}");
        var inputs = new RandomInputs { { "a", new ContinuousUniform(low, high) } };
        Assert.That(
            new LevelSetup(program, 0).Describe(new ContentHash(), inputs).Rounding,
            Is.InRange(0.7 * halfOfLastDigit, halfOfLastDigit)
        );
    }

    [Test]
    public async Task ErrorCoversTheDigitsThatAFieldLoses()
    {
        // Every sample is written as 1.000E-9, so neither their scatter nor the corrections show the error.
        using var bench = new Workbench();
        var inputs = new RandomInputs { { "a", new ContinuousUniform(1.0003e-9, 1.0004e-9) } };
        var program = new ExternalProgram("echo", "{{ a | width 8 }}")
        {
            Levels = [new(), new(), new()],
            WorkDirectory = bench["solves"],
        };
        var result = await Mlmc.EstimateAsync(
            program.Model(inputs, output => output.Number()),
            new() { PilotSamples = [4, 4, 4] }
        );
        Assert.That(result.Mean, Is.EqualTo(1e-9).Within(1e-20));
        Assert.That(result.BiasEstimate, Is.InRange(3.5e-13, 1e-11));
    }

    [Test]
    public async Task DigitsThatAFieldLosesExcuseNoChangeOfTheModel()
    {
        using var bench = new Workbench();
        var inputs = new RandomInputs { { "a", new ContinuousUniform(7.7e-9, 8.0e-9) } };
        var program = new ExternalProgram("echo", "{{ a | width 8 }}") { Levels = [new()] };
        var options = new MlmcOptions { PilotSamples = [2], RunDirectory = bench["run"] };
        Task Run(double factor) =>
            Mlmc.EstimateAsync(program.Model(inputs, output => factor * output.Number()), options);

        await Run(1);
        await Run(1);
        await Assert.ThatAsync(() => Run(1 + 1e-6), Throws.TypeOf<MlmcException>().With.Message.Contains("'Q'"));
    }

    private static IEnumerable<double> Values(int mostPower)
    {
        var random = new Random(1);
        return Enumerable
            .Range(0, 2000)
            .Select(i => i % 2 == 0 ? mostPower : 20)
            .Select(most => (random.Next(2) * 2 - 1) * Math.Pow(10, most * (2 * random.NextDouble() - 1)));
    }
}
