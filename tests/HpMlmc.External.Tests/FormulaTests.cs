using HpMlmc.Statistics;

namespace HpMlmc.External.Tests;

public class FormulaTests
{
    private static readonly InputSample Input = new(("a", 0.1), ("b", 3));
    private static readonly Dictionary<string, object> Values = new() { ["n"] = 2, ["list"] = new[] { 1.0, -4 } };

    [TestCase("-b^2 + 1 / n", new[] { -8.5 })]
    [TestCase("a\n+ 0.2", new[] { 0.1 + 0.2 })]
    [TestCase("n * abs(list)", new[] { 2.0, 8 })]
    [TestCase("b > n", new[] { 1.0 })]
    [TestCase("b < n ? 5 : cos(pi)", new[] { -1.0 })]
    public void FormulaKeepsEveryDigit(string text, double[] values) =>
        Assert.That(new Formula(text).Evaluate(Input, Values), Is.EqualTo(values));

    [Test]
    public void NamesLeaveOutFunctionsAndConstants() =>
        Assert.That(
            new Formula("pi * sqrt(a) + (list | array.first | abs) * mean").Names,
            Is.EquivalentTo(["a", "list", "mean"])
        );

    [Test]
    public void WhatIsNotOneExpressionIsRefused([Values("", "a; b", "{{ a }}", "a +", "(a")] string text) =>
        Assert.That(() => new Formula(text), Throws.ArgumentException.With.Message.Contains("is wrong"));

    [Test]
    public void WhatGivesNoNumberFails([Values("sqrt(-b)", "c", "'word'", "a b")] string text) =>
        Assert.That(() => new Formula(text).Evaluate(Input, Values), Throws.TypeOf<FormatException>());

    [Test]
    public void MissingEntryIsExplained() =>
        Assert.That(() => new Formula("list[2]").Evaluate(Input, Values), Throws.Exception.Message.Contains("from 0"));
}
