namespace HpMlmc.External.Tests;

[SetCulture("de-DE")]
public class ReadingTests
{
    [TestCase("1.0D-03", 1e-3)]
    [TestCase(" -0.25d+2 ", -25)]
    [TestCase("1.0-100", 1e-100)]
    [TestCase("-.5+101", -5e100)]
    [TestCase("1.5Q0", 1.5)]
    [TestCase("+3.", 3)]
    [TestCase("0.30000000000000004", 0.1 + 0.2)]
    [TestCase("1e-05", 1e-5)]
    public void NumbersReadRightly(string text, double value) =>
        Assert.That(OutputText.ParseNumber(text), Is.EqualTo(value));

    [TestCase("-nan(ind)", "not finite")]
    [TestCase("+Infinity", "not finite")]
    [TestCase("1.0+999", "not finite")]
    [TestCase("*******", "did not fit")]
    [TestCase("1,5", "not a number")]
    [TestCase("2024-001", "not a number")]
    [TestCase("1.0E", "not a number")]
    [TestCase("", "not a number")]
    public void OtherTextsAreRefused(string text, string told) =>
        Assert.That(() => OutputText.ParseNumber(text), Throws.TypeOf<FormatException>().With.Message.Contains(told));

    [Test]
    public void LastValueCounts()
    {
        const string Log =
            "drag = 1.0, lift = 2\r\n{\"drag\": 3.0D0, \"lift\": 4}\r\n" + "mean_drag = 5 dragon: 6\r\n  7.0 \r\n\r\n";
        static double[] All(OutputText text) =>
            [text.NumberAfter("drag"), text.Match(@"lift\W+(\d)"), text.Match(@"\d\.0"), text.Number()];
        Assert.That(Read(Log, All), Is.EqualTo(new[] { 3, 4, 7, 7 }));
    }

    [TestCase("drag = 1\ndrag = NaN", "not finite")]
    [TestCase("drag = 1\ndrag = ", "not a number")]
    [TestCase("drag = 1,5", "'1,5'")]
    [TestCase("lift = 1", "has no 'drag'")]
    public void BadLastValueIsNotReplacedByAnEarlierOne(string log, string told) =>
        Assert.That(
            () => Read(log, text => text.NumberAfter("drag")),
            Throws.TypeOf<FormatException>().With.Message.Contains(told)
        );

    [TestCase("CD: 0.02\nCL/CD: 25", 0.02)]
    [TestCase("CD: 0.02\nCD/CL: 4, CL / CD = 25, CD^2 = 4, CD(f): 1, log(CD) = 3, CD-p = 2", 0.02)]
    [TestCase("CD: 0.02\nwing.CD: 1\nflap-CD: 2", 0.02)]
    [TestCase("wing.CD: 1\nwing.CD: 0.02", 0.02)]
    [TestCase("CD = 1.5 E-03", 1.5e-3)]
    [TestCase("CD = 1.5E 03", 1.5e3)]
    [TestCase("CD = 1.5 E2 = 3", 1.5)]
    [TestCase("CD = 1.5,2.5", 1.5)]
    [TestCase("CD-0.25", -0.25)]
    [TestCase("CD ....... 0.25", 0.25)]
    public void LabelIsWholeAndSoIsItsNumber(string log, double value) =>
        Assert.That(Read(log, text => text.NumberAfter("CD")), Is.EqualTo(value));

    [TestCase("x = 1.234,5", "line 1 of 'out' is '1.234,5'")]
    [TestCase("x = 1,234.5", "decimal point")]
    [TestCase("x = 1\u00A0234", "not a number")]
    [TestCase("x = 1.5 x 10^-3", "not a number")]
    [TestCase("x 1.5 e 6", "not a number")]
    [TestCase("y/x = 2", "Give the whole label")]
    [TestCase("a.x = 1\nb.x = 2", "Give the whole label")]
    public void PartOfALabelOrOfANumberIsRefused(string log, string told) =>
        Assert.That(
            () => Read(log, text => text.NumberAfter("x")),
            Throws.TypeOf<FormatException>().With.Message.Contains(told)
        );

    [TestCase("# t p u\n0 1.5 9\n\n  1\t-2.0D0  9\nDone in 3 s\n")]
    [TestCase("Probe 1\n*****\nt, p, u\n0, 1.5, 9\n1, -2, 9")]
    [TestCase("\uFEFF\"t, s\";\"p\";\"u\"\r\n\"0\";\"1.5\";\"9\"\r\n\"1\";\"-2\";\"9\"\r\n")]
    [TestCase("\"time step\" \"p\" \"u\"\n0 1.5 9\n1 -2 9")]
    [TestCase("t,p,u\n0,1.5,\n1,-2,9\n")]
    [TestCase("t,p,u,\n0,1.5,9,\n1,-2,9,\n")]
    public void ColumnIsFoundByPlaceAndByName(string table) =>
        Assert.That(
            Read(table, text => text.Column(1).Concat(text.Column("p"))),
            Is.EqualTo(new[] { 1.5, -2, 1.5, -2 })
        );

    [TestCase("0 1 2\n1 2", "line 2 of 'out' has 2 columns")]
    [TestCase("0 1\n1 ****", "did not fit")]
    [TestCase("0 1\nNaN NaN", "not finite")]
    [TestCase("0,5 1,5", "both by commas and by spaces")]
    [TestCase("0,5;1,5", "'1,5'")]
    [TestCase("0,,2", "not a number")]
    [TestCase("0", "no column 1")]
    [TestCase("t p", "no row")]
    public void DoubtfulTableIsRefused(string table, string told) =>
        Assert.That(
            () => Read(table, text => text.Column(1)),
            Throws.TypeOf<FormatException>().With.Message.Contains(told)
        );

    [Test]
    public void MissingResultFileIsNamed()
    {
        using var bench = new Workbench();
        var program = new ExternalProgram("true") { Levels = [new()], WorkDirectory = bench["solves"] };
        Assert.That(
            () => Workbench.Solve(program, output => output.File("forces.dat").Number()),
            Throws.TypeOf<ExternalProgramException>().With.Message.Contains("it did not write 'forces.dat'")
        );
    }

    internal static T Read<T>(string content, Func<OutputText, T> read)
    {
        using var directory = new ScratchDirectory();
        File.WriteAllText(directory["out"], content);
        return read(new OutputText(directory["out"], "'out'"));
    }
}
