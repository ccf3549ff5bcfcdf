using System.Text.RegularExpressions;

namespace HpMlmc.Tests;

public class TuningTests
{
    [Test]
    public void EachConstantNamesATestThatExists()
    {
        string source = File.ReadAllText(Repository.PathOf("src/HpMlmc/Tuning/Tuning.cs"));
        string[] named = [.. Regex.Matches(source, @"<remarks>(\w+)</remarks>").Select(match => match.Groups[1].Value)];
        var tests = GetType().Assembly.GetTypes().SelectMany(type => type.GetMethods()).Select(method => method.Name);
        Assert.That(named, Has.Length.EqualTo(typeof(Tuning).GetFields().Length));
        Assert.That(named.Except(tests), Is.Empty);
    }
}
