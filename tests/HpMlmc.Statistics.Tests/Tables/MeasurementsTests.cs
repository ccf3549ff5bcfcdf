using System.Text;

namespace HpMlmc.Statistics.Tests;

public class MeasurementsTests
{
    private static readonly double[] _expected = [1231.5, -0.25, 33];

    [TestCase("id,load\na,1231.5\nb,-0.25\nc,33\n")]
    [TestCase("id,load\ra,1.2315E+03\r\nb,−.25\nc,+33.")]
    [TestCase("LOAD ;id\n1231,5;a\n-0,25;b\n33;c\n")]
    [TestCase("id;load\na;1.231,5\nb;-0,25\nc;33\n;\n;\n")]
    [TestCase("id\tload\na, b\t1\u00A0231,5\n\n  \nb\t-0,25\nc\t33\n")]
    [TestCase("id|load\na|1'231.5\nb|-0.25\nc|33\n")]
    [TestCase("\"id\", \"load\",\n\"a \"\"x\"\",\n1,2\", \"1,231.5\",\n5\" pipe, -0.25,\nc, 33,\n")]
    [TestCase("id,load\na,\"1231,5\"\nb,\"-0,25\"\nc,33\n")]
    [TestCase("Load,,\nRig,7\n\"Series 3\" of 2024; dry\n\nid,load,area\n,N/mm2,1/s\na,1231.5,1\nb,-0.25,1\nc,33,1\n")]
    [TestCase("Tests, load, dry\nid;load\na;1231,5\nb;-0,25\nc;33\n")]
    [TestCase("sep=;\nid;load\na;1231.5\nb;-0.25\nc;33\n")]
    [TestCase("# load,id\n1231.5,a\n,b\n-0.25,c\n33\n")]
    [TestCase("Load\n\nload\n[kN]\n1231,5\n-0,25\n33\n")]
    [TestCase("Load,load\n1,1231.5\n2,-0.25\n3,33\n")]
    [TestCase("case,load\nmax,1231.5\nmin,-0.25\nmax,33\n")]
    [TestCase("id,load\na,1231.5\n# The rig was reset, and cleaned.\nb,-0.25\nc,33\n# End\n")]
    [TestCase("time,load\ns,-\n1,1231.5\n2,-0.25\n3,33\n")]
    [TestCase("id,load\n#1,1231.5\n#2,-0.25\n# Rig 7, 2024\n#3,33\n")]
    [TestCase("Rig 7\n  id   load\n \"a b\" 1231.5\n# reset\n  c  -0.25 \n  d 33\n")]
    [TestCase("# id load\n1 1231.5\n2 -0.25\n3 33\n")]
    [TestCase("id,load,note\nA1,1231.5,\nA2,-0.25,std\nA3,33,\n")]
    [TestCase("grade,load\ngood,1231.5\naverage,-0.25\npoor,33\n")]
    [SetCulture("de-DE")]
    public void AnOrdinaryFileReadsTheSame(string text) => Assert.That(Read(text, "load"), Is.EqualTo(_expected));

    [TestCase("1231.5\n-0.25\n33")]
    [TestCase("Tests of 2024, dry\n\nload\n1231,5\n\n-0,25\n33\n")]
    [TestCase("load;\n1231,5;\n-0,25;\n33;\n")]
    [TestCase("load,\n1231.5,\n-0.25,\n33,\n")]
    [TestCase("1 231,5\n-0,25\n33")]
    public void AFileOfOneColumnNeedsNoName(string text) => Assert.That(Read(text, null), Is.EqualTo(_expected));

    [Test]
    public void ARowOfUnitsIsPassedOver(
        [Values("kN", "(MPa)", "kg m^-3", "W/(m·K)", "1/min", "°C", "%", "m/s²", "µm", "lbf", "[bags per 10 h]")]
            string unit,
        [Values("load", null)] string? column
    ) => Assert.That(Read($"load\n{unit}\n1231.5\n-0.25\n33\n", column), Is.EqualTo(_expected));

    [Test]
    public void OtherTextInTheFirstRowIsReported(
        [Values("broken", "failed test", "(lost)", "NA", "N/A", "n.d.", "-", "?", "x", "<LOD", "12 kN")] string text,
        [Values("load\n{0}\n13\n", "id,load\nfirst,{0}\nsecond,13\n")] string form
    ) =>
        Assert.That(
            () => Read(string.Format(null, form, text), "load"),
            Throws.TypeOf<InvalidDataException>().With.Message.Contains($"Line 2 has '{text}'")
        );

    [TestCase(1, 0, 2, 1, 4)]
    [TestCase(10, 20, 30, 60)]
    [TestCase(0.1, 0.2, 0.2, 0.5)]
    public void ASumThatCanBeChanceIsAMeasurement(params double[] values) =>
        Assert.That(Read($"load\n{string.Join('\n', values)}\n", "load"), Is.EqualTo(values));

    [Test]
    public void EveryEncodingReadsTheSame(
        [Values("utf-8", "utf-16", "utf-16BE", "latin1")] string name,
        [Values] bool hasMark
    )
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes =
        [
            .. hasMark ? encoding.Preamble : [],
            .. encoding.GetBytes("Größe, µm;id\n1231,5;a\n-0,25;ä\n33;c\n"),
        ];
        Assert.That(Read(bytes, "größe, µm".Normalize(NormalizationForm.FormD)), Is.EqualTo(_expected));
    }

    [TestCase("load\n1.250\n", null, 1.25)]
    [TestCase("load,n\n1.250,3\n", null, 1.25)]
    [TestCase("load;gap\n1.250;0,5\n", null, 1250)]
    [TestCase("load;gap\n1,250;0,5\n", null, 1.25)]
    [TestCase("load,gap\n\"1,250\",0.5\n", null, 1250)]
    [TestCase("load;n\n1.250;3\n", ',', 1250)]
    [TestCase("load;n\n1.250;3\n", '.', 1.25)]
    public void AMarkBeforeThreeDigitsIsReadAsTheFileOrTheCallerSays(string text, char? mark, double value) =>
        Assert.That(Read(text, "load", mark), Is.EqualTo(new[] { value }));

    [TestCase("", "load", "empty")]
    [TestCase("id,load\n", "load", "no numbers")]
    [TestCase("Tests\nid;force\na;1,5\n", "load", "Line 2 has 'id', 'force'")]
    [TestCase("load,load\n1,2\n", "load", "several columns")]
    [TestCase("id,load\n\"a\nb\",1\n\nc,n/a\n", "load", "Line 5 has 'n/a'")]
    [TestCase("load\nabout 12\n13\n", "load", "Line 2 has 'about 12'")]
    [TestCase("load\nabout 12\n13\n", null, "Line 2 has 'about 12'")]
    [TestCase("load\n#REF!\n13\n", null, "Line 2 has '#REF!'")]
    [TestCase("load\nNaN\n1\n", "load", "not a finite number")]
    [TestCase("load\n1\n1e999\n", "load", "not a finite number")]
    [TestCase("load\n1.5\n2,5\n", "load", "in one way")]
    [TestCase("load;n\n1.250;3\n", "load", "decimalMark")]
    [TestCase("load\n1,250\n", "load", "decimalMark")]
    [TestCase("id,load\na,12,5\n", "load", "Line 2 has more cells")]
    [TestCase("id,load\na,1\nb,5\nMean:,3\n", "load", "Line 4 looks like a total")]
    [TestCase("load\n1.5\n2\n7\n10.5\n", "load", "Line 5 looks like a total")]
    [TestCase("load\n3\n4\n2\n4\n3\n4\n20\n", "load", "Line 8 looks like a total")]
    [TestCase("id,load\na,1\nb,2\nc,1\n,4\n", "load", "Line 5 looks like a total")]
    [TestCase("id,load\nTotal,6\na,1\nb,5\n", "load", "Line 2 looks like a total")]
    [TestCase("id,load\na,1\n5\nc,2\n", "load", "Line 3 ends after '5'")]
    [TestCase("id,load\nb;5\na,1\nc,2\n", "load", "Line 2 ends after 'b;5'")]
    [TestCase("load\nbroken\n13\n", null, "Line 2 has 'broken'")]
    [TestCase("missing\n13\n", null, "Line 1 has 'missing'")]
    [TestCase("id,load\n1,5\n2,7\n", null, "name the column")]
    [TestCase("1;5\n2;7\n", null, "name the column")]
    [TestCase("id,s\nA1,31.2\nA2,29.8\nA3,33.5\nMean,31.5\nStDev,1.87\n", "s", "Line 5 looks like a total")]
    [TestCase("id,s\nMean value (MPa),31\nA1,31.2\nA2,29.8\n", "s", "Line 2 looks like a total")]
    [TestCase("id,s\n1,31.2\n2,29.8\nAverage,30.5\n3,33.5\n", "s", "Line 4 looks like a total")]
    [TestCase("id,s\nA1,31.2\nA2,29.8\nA3,33.5\nKeskiarvo,31.5\n", "s", "Line 5 looks like a total")]
    [TestCase("id,s\nA1,31.2\nA2,29.8\nMin,29.8\nMax,31.2\nSpread,1.4\n", "s", "looks like a total")]
    [TestCase("id,s\nA1,31.2\nA2,29.8\nn,2\n", "s", "Line 4 looks like a total")]
    [TestCase("id,s\nA1,31.2\nA2,29.8\nCV (%),3.2\n", "s", "Line 4 looks like a total")]
    [TestCase("id,s\nA1,31.2\nA2,29.8\n5% fractile,28\n", "s", "Line 4 looks like a total")]
    [TestCase("s\n31.2\n29.8\n33.5\n\n31.5\n1.87\n", null, "Line 6 looks like a total")]
    [TestCase("s\n31.2\n29.8\n33.6\n31.533333\n", null, "Line 5 looks like a total")]
    [TestCase("id strength\n1 250\n2 270\n", null, "Line 2 has '1 250', which may be one number or several")]
    [TestCase("1 250\n2 270\n", null, "Name the column")]
    [TestCase("id a load\n1 250\n", "a", "Line 2 has 2 cells between spaces")]
    [TestCase("id,load\na,1\nb,NA\n", "load", "gaps: [\"NA\"]")]
    [TestCase("load\n1\n***\n", null, "gaps: [\"***\"]")]
    [TestCase("***\n1\n", null, "in gaps")]
    [TestCase("PK\u0003\u0004", "load", "Save the table as CSV")]
    public void TheErrorNamesTheFileAndTheCause(string text, string? column, string cause) =>
        Assert.That(
            () => Read(text, column),
            Throws.TypeOf<InvalidDataException>().With.Message.Contains(cause).And.Message.Contains("table.csv")
        );

    [TestCase("id,load\na,NA\nb,1.5\nc,***\nd,-999\ne,2\n", "load")]
    [TestCase("id;load\na;-999,0\nb;1,5\nc;-9,99E2\nd;2\n", "load")]
    [TestCase("id load\na na\nb 1.5\nc 2\n", "load")]
    [TestCase("load\nNA\n1.5\n***\n2\n", null)]
    public void MarkedGapsAreLeftOutOnRequest(string text, string? column)
    {
        using var scratch = new ScratchDirectory();
        File.WriteAllText(scratch["table.csv"], text);
        Assert.That(
            Measurements.ReadCsvWithGaps(scratch["table.csv"], ["NA", "***", "-999"], column),
            Is.EqualTo(new[] { 1.5, 2 })
        );
    }

    [Test]
    public void AMeanThatCanBeChanceIsAMeasurement() =>
        Assert.That(Read("id,load\n1,1\n2,2\n3,3\n4,2\n5,1\n", "load"), Is.EqualTo(new[] { 1, 2, 3, 2, 1 }));

    [Test]
    public void AFilePastTheLimitIsRefused() =>
        Assert.That(
            () => Read(new byte[(64 << 20) + 1], null),
            Throws.TypeOf<InvalidDataException>().With.Message.Contains("64 MiB")
        );

    private static double[] Read(string text, string? column, char? mark = null) =>
        Read(Encoding.UTF8.GetBytes(text), column, mark);

    private static double[] Read(byte[] bytes, string? column, char? mark = null)
    {
        using var scratch = new ScratchDirectory();
        File.WriteAllBytes(scratch["table.csv"], bytes);
        return Measurements.ReadCsv(scratch["table.csv"], column, mark);
    }
}
