using HpMlmc.Tool.Toml;

namespace HpMlmc.Tool.Tests;

public class SlipTests : StudyFolder
{
    [TestCase("sampling =", "samplng =", 1, "Did you mean 'sampling'?")]
    [TestCase("\"auto\"", "\"atuo\"", 1, "Did you mean 'auto'?")]
    [TestCase("\"auto\"", "auto", 1, "A text goes in quotes")]
    [TestCase("\"auto\"", "“auto”", 1, "straight quotes")]
    [TestCase("\"auto\"", "\"auto", 1, "Close the quotes")]
    [TestCase("sampling = \"auto\"", "sampling: \"auto\"", 1, "Write key = value")]
    [TestCase("sampling = \"auto\"", "keep_samples = True", 1, "lower case")]
    [TestCase("sampling = \"auto\"", "max_time = 60", 1, "such as \"90 s\"")]
    [TestCase("sampling = \"auto\"", "max_samples = 1", 1, "max_samples must be at least 2")]
    [TestCase("sampling = \"auto\"", "sampling = \"mc\"\nfailed_solve_is_failure = true", 2, "sampling = \"auto\"")]
    [TestCase("sampling = \"auto\"", "max-work = 5", 1, "Did you mean 'max_work'?")]
    [TestCase("[inputs]", "[input]", 3, "Did you mean 'inputs'?")]
    [TestCase("\"uniform\"", "\"unifrom\"", 4, "Did you mean 'uniform'?")]
    [TestCase("law = \"uniform\"", "distribution = \"uniform\"", 4, "Did you mean 'law'?")]
    [TestCase("lower =", "min =", 4, "Did you mean 'lower'?")]
    [TestCase("upper = 1.2", "upper = 0.2", 4, "above 'lower'")]
    [TestCase(", upper = 1.2", "", 4, "a key 'upper'")]
    [TestCase("0.8", ".8", 4, "a digit on each side")]
    [TestCase("0.8", "0,8", 4, "a point and no commas")]
    [TestCase("0.8", "\"0.8\"", 4, "without quotes")]
    [TestCase("0.8", "nan", 4, "must be a number")]
    [TestCase("1.2 }", "1.2", 5, "close them with }")]
    [TestCase("cov =", "sigma =", 5, "Did you mean 'deviation'?")]
    [TestCase("cov = 0.02", "cov = 0.02, deviation = 1", 5, "not both")]
    [TestCase("cov = 0.02", "cov = -0.02", 5, "positive")]
    [TestCase("modulus = { law = \"lognormal\", mean = 20, cov = 0.02 }", "modulus = 20", 5, "[settings]")]
    [TestCase("modulus =", "load =", 5, "only once")]
    [TestCase("[\"cat\", \"case.ini\"]", "\"cat case.ini\"", 8, "a text for each word")]
    [TestCase("\"cat\"", "\"no-such-cat\"", 8, "no program 'no-such-cat'")]
    [TestCase("\"cat\", ", "\"cat\", \"<\", ", 8, "standard_input")]
    [TestCase("\"cat\", ", "\"cat\", \"{{ cels }}\", ", 8, "'cels' is no input or setting")]
    [TestCase("templates =", "template =", 9, "Did you mean 'templates'?")]
    [TestCase("[\"case.ini\"]\n", "[\"case.inp\"]\n", 9, "no file")]
    [TestCase("[\"case.ini\"]\n", "[\"decks\\case.ini\"]\n", 9, "single quotes")]
    [TestCase("[[levels]]", "[levels]", 15, "each level starts with [[levels]]")]
    [TestCase("work = 64", "wrok = 64", 13, "Did you mean 'work'?")]
    [TestCase("work = 64", "work = 64\ncore = 2", 14, "Did you mean 'cores'?")]
    [TestCase("work = 512", "work = 512\nseed = 3", 18, "at the top of the file")]
    [TestCase("cells = 8", "cell = 8", 9, "On level 1")]
    [TestCase("[quantities.sag]", "[quantities]", 20, "[quantities.drag]")]
    [TestCase("after =", "afer =", 20, "Did you mean 'after'?")]
    [TestCase("after = \"sag\"", "match = 'sag'", 20, "round brackets")]
    [TestCase("after = \"sag\"", "formula = \"2 * laod\"", 20, "Did you mean 'load'?")]
    [TestCase("after = \"sag\"", "formula = \"2 * (load\"", 20, "missing operator or bracket")]
    [TestCase("tolerance = \"1%\"", "tolerence = \"1%\"", 21, "Did you mean 'tolerance'?")]
    [TestCase("\"1%\"", "1%", 21, "A percentage goes in quotes")]
    [TestCase("\"1%\"", "0", 21, "positive")]
    [TestCase("above =", "exceed =", 22, "Did you mean 'above'?")]
    [TestCase("0.99", "99", 22, "such as 0.95 for 95%")]
    [TestCase("{ quantile = 0.99 }", "{ sobol = true, tolerance = \"2%\" }", 22, "absolute tolerance")]
    [TestCase("{ quantile = 0.99 }", "{ sobol = true, groups = { all = [\"laod\"] } }", 22, "Did you mean 'load'?")]
    [TestCase(
        "tolerance = \"1%\"\nstatistics = [{ above = 400, tolerance = \"10%\" }, ",
        "statistics = [",
        19,
        "has no tolerance"
    )]
    [TestCase("after = \"sag\"", "after = \"sag\"\ntake = \"max\"", 21, "'take' is no key")]
    [TestCase("after = \"sag\"", "column = 0\ntake = 1\nlength = 2", 22, "not both")]
    [TestCase("after = \"sag\"", "formula = \"mean + 1\"", 20, "'mean' is no input")]
    [TestCase("templates =", "standard_input = \"in\"\ntemplates =", 9, "List it in 'templates'")]
    [TestCase("cells = 4", "formula = \"load\"\nlinks = \"case.ini\"", 13, "not both")]
    [TestCase("sampling = \"auto\"", "earlier_solves = [\"old.csv\"]", 1, "no file")]
    [TestCase("\"10%\"", "10", 22, "no tolerance for it")]
    [TestCase("cells = 8", "cells = 4", 15, "of the one before it")]
    [TestCase("[program]", "[settings]\nmax_time = \"1 h\"\n[program]", 8, "at the top of the file")]
    public async Task SlipIsNamedWithItsLineAndItsRemedy(string right, string wrong, int line, string remedy)
    {
        var slip = await Caught.Async<SlipException>(() => ReadAsync(Changed(right, wrong)));
        Assert.That(slip.Message, Does.StartWith($"{StudyPath}, line {line}: ").And.Contain(remedy));
    }

    [TestCase("cells = 4", "cells = 4\nspare = 1", "line 13: 'spare' has no effect")]
    [TestCase("[program]", "wind = { law = \"poisson\", mean = 2 }\n[program]", "line 7: 'wind' has no effect")]
    [TestCase("cov = 0.02", "cov = 2", "line 5: 'cov' is 200% of the mean")]
    [TestCase("\"cat\", ", "\"cat\", \"study.toml\", ", "line 8: Each solve runs in a folder of its own")]
    [TestCase("\"10%\"", "0.1", "line 22: This allows the probability an error of 0.1")]
    [TestCase("work = 512", "work = 8", "line 17: This level costs less")]
    [TestCase("cov = 0.02", "cov = 0.02, lower = 21", "line 5: 'lower' and 'upper' cut off over 90%")]
    public async Task WhatIsProbablyNotMeantGetsAWarning(string right, string odd, string warning)
    {
        Assert.That((await ReadAsync(Usual)).Warnings, Is.Empty);
        Assert.That((await ReadAsync(Changed(right, odd))).Warnings, Has.One.Items.And.All.Contain(warning));
    }
}
