namespace HpMlmc.External.Tests;

/// <summary>Where a table ends, and what its rows are. A slash between spaces stands for a line end.</summary>
[SetCulture("de-DE")]
public class TableTests
{
    private const string TwoTables = "node u / 1 0.001 / 2 0.002 /  / node force / 1 500 / 2 700";

    [TestCase(" 0.2500 1.5000 /  0.5000-2.5000 /  0.7500 3.5000", 1, 1.5, -2.5, 3.5)]
    [TestCase("1-0.25000E+01 0.1E+00 / 2 0.10000-119-0.1E+00 / 3-0.30000+111-0.1E+00", 1, -2.5, 1e-120, -3e110)]
    [TestCase("  12402.000 -41.000 /   2 300.250 -20.500 /   38106.750-102.500", 1, 2402, 300.25, 8106.75)]
    [TestCase("1 2.5 7 / 2******** 8", 2, 7, 8)]
    [TestCase("1 1.5 E-03 7 / 2 2.5 E+01 8", 1, 1.5e-3, 25)]
    [TestCase("# t U / 0.1 (1 2 3)", 3, 3)]
    [TestCase("0.1\t((1 2 3) (4 5 6)) ((7 8 9))", 5, 5)]
    [TestCase("  1   (1.50000000,-2.00000000) T", 2, -2)]
    [TestCase("0\t1.0e+00\t9.9e-01,\t-6.2e-03\t", 3, -6.2e-3)]
    [TestCase("2 / 0 1.5 / 1 2.5", 1, 1.5, 2.5)]
    [TestCase("NACA 0012 / 1.0 0.5 / 0.0 0.25", 1, 0.5, 0.25)]
    [TestCase("0 1.5 / 1 2.5 / integral 4.0", 1, 1.5, 2.5)]
    [TestCase("0 1.5 / # restarted / 1 2.5 /  / 2 3.5 # last", 1, 1.5, 2.5, 3.5)]
    [TestCase("0 1.5 / NaN 2.5", 1, 1.5, 2.5)]
    [TestCase("Lengths: / 10.5 mm / 11.5 mm / Done", 0, 10.5, 11.5)]
    [TestCase("4 cells by 4 cells /  / 0 1.5 / 1 2.5 /  / 3 warnings were given", 1, 1.5, 2.5)]
    [TestCase("step 1 / 0.5 1.5 / step 2 / 0.6 2.5", 1, 1.5, 2.5)]
    [TestCase("W1 10.5 / W2 11.5", 1, 10.5, 11.5)]
    public void ColumnIsReadByItsNumber(string text, int column, params double[] values) =>
        Assert.That(Read(text, output => output.Column(column)), Is.EqualTo(values));

    [TestCase(TwoTables, "u", 0.001, 0.002)]
    [TestCase(TwoTables, "force", 500, 700)]
    [TestCase(TwoTables, "node", 1, 2)]
    [TestCase("node u / 1 0.001 / node force / 2 500", "u", 0.001)]
    [TestCase("node u / 1 0.001 /  / node u / 1 0.002", "u", 0.001, 0.002)]
    [TestCase("Run 7, page 1 / x u / 0 1 / 1 0.5 / \fRun 7, page 2 / x u / 2 0.25", "u", 1, 0.5, 0.25)]
    [TestCase("(\"Time Step\" \"lift\" \"flow-time\") / 1 0.5 0.1", "flow-time", 0.1)]
    [TestCase("\"x\",\"Mach\" / 0.1,0.8, / 0.2,0.9,", "Mach", 0.8, 0.9)]
    [TestCase("well depth / W1 10.5 / W2 11.5", "depth", 10.5, 11.5)]
    [TestCase("well depth / W1 10.5 /  / W2 11.5 / Total 22", "depth", 10.5, 11.5)]
    [TestCase("Well log / well depth / W1 10.5 / W2 11.5 /  / well rate / W1 1", "depth", 10.5, 11.5)]
    [TestCase("date,p / 2024-01-05 12:00,1.5 / 2024-01-06 12:00,2.5", "p", 1.5, 2.5)]
    [TestCase("patch\tarea / upper wall\t1.5 / inlet\t2.5", "area", 1.5, 2.5)]
    [TestCase("t\tp\tu / 0\t\t1.5 / 1\t7\t2.5", "u", 1.5, 2.5)]
    [TestCase("# t U p / 0.1 (1 2 3) 4", "p", 4)]
    [TestCase("# Time (f_x f_y f_z) / 0.1 (1 2 3)", "f_y", 2)]
    [TestCase("% x [m] T (K) / 0 300", "T", 300)]
    [TestCase("Time\tPower / (s)\t(kN m) / 0\t1.5", "Power", 1.5)]
    [TestCase("Mode Frequency  Norm. Mag / ---- ---------  --------- / 1 50 0.5", "Norm. Mag", 0.5)]
    [TestCase("STEP  TOT TIME  INC TIME / 1 0.5 0.25", "TOT TIME", 0.5)]
    [TestCase("+---+---+ / | Iter | CD | / +---+---+ / | 0 | 0.5| / | 1 | 0.25|", "CD", 0.5, 0.25)]
    [TestCase("t u / 0 1.5 / mesh refined / 1 2.5 /  / still solving the flow / t u / 2 3.5", "u", 1.5, 2.5, 3.5)]
    [TestCase("t u / 0.1 1.5 / 0.2 2.5 /  / mode freq / 1 50 / 2 70", "u", 1.5, 2.5)]
    [TestCase("t u / 0.1 1.5 / 0.2 2.5 /  / mode freq / 1 50 / 2 70", "freq", 50, 70)]
    [TestCase("# t u / 0 1.5 / # half way / 1 2.5", "u", 1.5, 2.5)]
    [TestCase("x u / 3 1.5 / WARNING: slow / 1 2.5", "u", 1.5, 2.5)]
    [TestCase("mode m / 1 1.5 / 2 2.5 / TOTAL 4.0", "m", 1.5, 2.5)]
    public void ColumnIsReadByItsName(string text, string column, params double[] values) =>
        Assert.That(Read(text, output => output.Column(column)), Is.EqualTo(values));

    [Test]
    public void ResultsAroundATableAreNoRows(
        [Values("", "x u / ", "Solver v1.2 / width 2 / ", "x u / cells 100 / ", "L2 1e-3 / ", "x u / n: 3 / ")]
            string above,
        [Values("L2 1e-3", "error 1e-3", "T 300", "p0 1.5", "cells 100")] string below
    ) =>
        Assert.That(
            Read($"{above}0.1 1.5 / 0.2 2.5 / {below}", output => output.Column(1)),
            Is.EqualTo(new[] { 1.5, 2.5 })
        );

    [Test]
    public void MessageAmidRowsIsPassedOver(
        [Values("t u", "x u", "# x u")] string header,
        [Values("Refining mesh", "step rejected", "50% done", "dt = 0.01", "WARNING 12", "Error too large, retrying")]
            string message
    ) =>
        Assert.That(
            Read($"{header} / 0.1 1.5 / 0.2 2.5 / {message} / 0.25 3.5", output => output.Column("u")),
            Is.EqualTo(new[] { 1.5, 2.5, 3.5 })
        );

    [Test]
    public void HistoryIsNotJoinedToTheTableAfterIt(
        [Values("mode freq", "Natural frequencies of the beam", "Writing solution", "Converged in 3 iterations")]
            string between,
        [Values("1 50 / 2 70", "101 50 / 102 70", "10.0 50 / 20.0 70", "0.0 50 / 0.5 70")] string rows
    ) =>
        Assert.That(
            Read($"t u / 0.25 1.5 / 0.5 2.5 / {between} / {rows}", output =>
                output.Tables().Select(table => table.Column(1)).ToArray()
            ),
            Is.EqualTo(new double[][] { [1.5, 2.5], [50, 70] })
        );

    [Test]
    public void SpoiltRowNeverVanishes(
        [Values("3********", "NA 2.5", "1.#INF 2.5", "#DIV/0! 2.5", "#N/A #N/A", "*********", "- 2.5", "3x 2.5")]
            string row,
        [Values("{0} / 2 1.50000 / 4 3.50000", "2 1.50000 / {0} / 4 3.50000", "2 1.50000 / 4 3.50000 / {0}")]
            string form,
        [Values("", "t u / ")] string header
    ) =>
        Assert.That(
            () => Read(header + string.Format(null, form, row), output => output.Column(1)),
            Throws.TypeOf<FormatException>().With.Message.Match(@"line \d")
        );

    [TestCase(TwoTables, "line 1, 'node u'; line 5, 'node force'. Choose one with Table")]
    [TestCase("Inlet / 1 0.5 / 2 0.6 / Outlet / 3 500 / 4 700", "2 tables")]
    [TestCase("# inlet / 1 0.5 / 2 0.6 / # outlet / 3 500 / 4 700", "2 tables")]
    [TestCase("Case 1 / t u / 1 0.5 / 2 0.6 / Case 2 / t u / 3 500 / 4 700", "2 tables")]
    [TestCase("Sweep / t u / 1 0.5 / 2 0.6 / Sweep / t u / 1 500 / 2 700", "2 tables")]
    [TestCase("Inlet / x u / 1 0.5 / Outlet / x u / 2 500", "2 tables")]
    [TestCase("heat at time  0.5 /  / 7 1.5 /  / heat at time  0.5 /  / 7 2.5", "2 tables")]
    [TestCase("force (fx,fy) for set A and time 0.5 / 1 2 / force (fx,fy) for set A and time 0.5 / 3 4", "2 tables")]
    [TestCase("Index v(1) / 0 1.5 /  / Index v(2) / 0 2.5", "2 tables")]
    [TestCase("1 0.5 / 2 0.6 /  /  / 1 500 / 2 700", "2 tables")]
    [TestCase("t u / 0 1.5 / diverged / 2 2.5", "line 3, 'diverged'")]
    [TestCase("t u / 0 1.5 /  / 1", "line 4 of 'out' has 1 columns")]
    [TestCase("id,u / 1,1.5 / A2,2.5", "line 3, 'A2,2.5'")]
    [TestCase("id u / 1 1.5 / A2 2.5", "line 3, 'A2 2.5'")]
    [TestCase("x u / 0.1 1.5 / ERROR 2.5", "line 3, 'ERROR 2.5'")]
    [TestCase("z u / top 1.5 / 0.2 2.5", "line 2, 'top 1.5'")]
    [TestCase("id u / A1 1.5 / 2 2.5", "line 2, 'A1 1.5'")]
    [TestCase("well depth / W1 10.5 / W2 / W3 11.5", "line 3 of 'out' has 1 columns")]
    [TestCase("well depth / W1 dry / W2 11.5", "line 2, 'W1 dry'")]
    [TestCase("well depth / W1 10.5 /  / W2 dry /  / W3 11.5", "line 4 of 'out' is 'dry'")]
    [TestCase("well depth / W1 10.5 /  / elapsed 3", "line 4, 'elapsed 3'")]
    [TestCase("well,depth / W1, / W2,11.5 / W3,12.5", "line 2 of 'out' is ''")]
    [TestCase("well,depth / W1,10,5 / W2,11,5", "decimal point")]
    [TestCase("u / 1,5 / 2,5", "decimal point")]
    [TestCase("0,5;1.250", "decimal point")]
    [TestCase("300.2502402.000 7", "'300.2502402.000'")]
    [TestCase("VARIABLES = x, y / ZONE I=2, DATAPACKING=BLOCK / 0 1 / 5 6", "POINT packing")]
    public void DoubtIsAnErrorThatNamesTheLine(string text, string told) =>
        Assert.That(
            () => Read(text, output => output.Column(1)),
            Throws.TypeOf<FormatException>().With.Message.Contains(told)
        );

    [TestCase("x u / 3 1.5 / 1 2.5 / mesh refined / 2 3.5", "2 tables")]
    [TestCase("x u / 0.1 1.5 / 0.2 2.5 /  / half way / 0.3 3.5", "2 tables")]
    [TestCase("step u / 1 1.5 / 2 2.5 / node force / 3 500", "2 tables")]
    [TestCase("x u / Inlet / 0 1.5 / 1 2.5 / Outlet / 2 3.5", "2 tables")]
    [TestCase("# t u / 0.1 (1 2 3)", "columns 1, 2, 3")]
    [TestCase("print u v / step t u w / 0 1 2", "no table with 'u'")]
    [TestCase("well u / W1 1.5 /  / # deep wells / W2 2.5 / W3 3.5", "2 tables")]
    [TestCase("u u / 1 2", "columns 0, 1")]
    [TestCase("print u and v / for each step / t U V W / 0 1 2 3", "'t', 'U', 'V', 'W'")]
    public void NameNeverGivesAPartOrAnotherColumn(string text, string told) =>
        Assert.That(
            () => Read(text, output => output.Column("u")),
            Throws.TypeOf<FormatException>().With.Message.Contains(told)
        );

    [Test]
    public void TitleGivesItsLastTableAlone() =>
        Assert.That(
            Read("heat at time  0.5 / 7 1.5 /  / heat at time  1.0 / 7 2.5", output => output.Table("heat").Column(1)),
            Is.EqualTo(new[] { 2.5 })
        );

    [Test]
    public void SeriesOfAnyLengthIsInterpolated([Values(3, 7, 10)] int steps)
    {
        var times = Enumerable.Range(0, steps + 1).Select(step => Enumerable.Repeat(1.0 / steps, step).Sum());
        string text =
            "t u / " + string.Join(" / ", times.Select(t => FormattableString.Invariant($"{t} {2 + (3 * t)}")));
        double[] wanted = [1, 0, 0.35];
        Assert.That(
            Read(text, output => output.Interpolate("t", "u", wanted).Concat(output.Interpolate(0, 1, wanted))),
            Is.EqualTo(new[] { 5, 2, 3.05, 5, 2, 3.05 }).Within(1e-14)
        );
    }

    [Test]
    public void JumpIsKept() =>
        Assert.That(
            Read("0 0 / 1 2 / 1 10 / 2 20", output => output.Interpolate(0, 1, [0.5, 1, 1.5])),
            Is.EqualTo(new[] { 1, 10, 15 })
        );

    [TestCase("0 1 / 1 2", 1.0001, "from 0 to 1, and 1.0001 lies outside")]
    [TestCase("0 1 / 1 2", -0.5, "lies outside")]
    [TestCase("0 1 / 1 2", double.NaN, "lies outside")]
    [TestCase("0 1 / 2 2 / 1 3", 0.5, "goes back from 2 to 1 in line 3")]
    public void SeriesIsNeverExtrapolatedOrSorted(string text, double time, string told) =>
        Assert.That(
            () => Read(text, output => output.Interpolate(0, 1, [time])),
            Throws.TypeOf<FormatException>().With.Message.Contains(told)
        );

    private static T Read<T>(string text, Func<OutputText, T> read) =>
        ReadingTests.Read(text.Replace(" / ", "\n", StringComparison.Ordinal), read);
}
