using System.Text;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.External.Tests;

public class SetupTests
{
    private Workbench _bench;

    [SetUp]
    public void Start() => _bench = new();

    [TearDown]
    public void End() => _bench.Dispose();

    [Test]
    public void ArgumentsNamesAndValuesStayText()
    {
        const string Text = Workbench.Awkward + " \\ {{ level }}";
        string script = _bench.Script("""printf '%s\n' "$@" "$NOTE"; cat - "$1" """);
        var program = new ExternalProgram(script, Workbench.Awkward, "", "{{ text }}", $"{{{{ this['{"ü $(x)"}'] }}}}")
        {
            Levels = [new() { ["text"] = Text }],
            Files = [ProgramFile.Template(_bench.Write(Workbench.Awkward, "<{{ text }}>\n"))],
            Environment = { ["NOTE"] = "{{ text }}" },
            StandardInput = Workbench.Awkward,
            WorkDirectory = _bench["solves"],
        };
        Assert.That(
            Workbench.Solve(program, output => output.Lines().ToArray(), new InputSample(("ü $(x)", 0.5))),
            Is.EqualTo(new[] { Workbench.Awkward, "", Text, "0.5", Text, $"<{Text}>", $"<{Text}>" })
        );
        Assert.That(_bench.Folders, Is.Empty);
    }

    [Test, SetCulture("sv-SE")]
    public void ArgumentsAndVariablesKeepEveryBitInAnyCulture(
        [Values(-0.1 - 0.2, 5e-324, 1.7976931348623157e308, -1.2345678901234567e-105, 3)] double value
    )
    {
        string script = _bench.Script("""printf '%s\n' "$1" "$B" "$2" "$3" """);
        var program = new ExternalProgram(script, "{{ a }}", "{{ a / 3 * 0.7 }}", "{{ level }}")
        {
            Levels = [new() { ["b"] = value }],
            Environment = { ["B"] = "{{ b }}" },
        };
        Assert.That(
            Workbench.Solve(
                program,
                output => output.Lines().Select(OutputText.ParseNumber).ToArray(),
                new InputSample(("a", value))
            ),
            Is.EqualTo(new[] { value, value, value / 3 * 0.7, 0 })
        );
    }

    [Test]
    public void ArithmeticIsInDoublePrecision()
    {
        var program = _bench.Printing(
            "{{ 1 / n }}\n{{ 1 / big }}\n{{ 0.1 * n }}\n{{ 1.0e-3 / n }}\n{{ 2 * n }}",
            new() { ["n"] = 3, ["big"] = 7L }
        );
        Assert.That(
            Workbench.Solve(program, output => output.Column(0)),
            Is.EqualTo(new[] { 1.0 / 3, 1.0 / 7, 0.1 * 3, 1e-3 / 3, 6 })
        );
    }

    [Test]
    public void VectorIsWrittenWholeByEntryOrInALoop()
    {
        // Numbers of this size fit into a file's 20 characters with all their digits.
        var inputs = new RandomInputs { { "field", new Normal(100, 1), 5000 } };
        var input = inputs.Draw(seed: 0, level: 0, index: 0);
        var program = _bench.Printing(
            "{{ for x in field }}{{ x }}\n{{ end }}{{ field[1] }}\n"
                + "all: {{ field }}\nlist: {{ field | array.join ',' }}"
        );
        var (column, lines) = Workbench.Solve(program, output => (output.Column(0), output.Lines().ToArray()), input);
        double[] values = input.Values.ToArray();
        Assert.That(column, Is.EqualTo(values.Append(values[1])));
        Assert.That(lines[^2].Split(' ')[1..].Select(OutputText.ParseNumber), Is.EqualTo(values));
        Assert.That(lines[^1][6..].Split(',').Select(OutputText.ParseNumber), Is.EqualTo(values));
    }

    [Test, SetCulture("sv-SE")]
    public void FileHasShortNumbersInAnyCulture()
    {
        var program = _bench.Printing(
            "{{ rho }} {{ -rho }} {{ step }} {{ -rho | width 10 }}",
            new() { ["step"] = 1e-5 }
        );
        Assert.That(
            Workbench.Solve(program, output => File.ReadAllText(output.Path), new(("rho", 7.964156059366585E-09))),
            Is.EqualTo("7.964156059366585E-9 -7.96415605936658E-9 1.0E-05 -7.9642E-9")
        );
    }

    [TestCase("utf-8", "utf-8")]
    [TestCase("utf-16BE", "utf-8")]
    [TestCase("utf-32", "utf-8")]
    [TestCase("utf-16", "utf-8")]
    [TestCase("latin1", "latin1")]
    public void TemplateReadsTheSameHoweverItWasSaved(string saved, string written)
    {
        File.WriteAllText(_bench["case"], "µ = {{ level }}\r\n", Encoding.GetEncoding(saved));
        var program = new ExternalProgram("cat", "case")
        {
            Levels = [new()],
            Files = [ProgramFile.Template(_bench["case"])],
        };
        Assert.That(
            Workbench.Solve(program, output => File.ReadAllBytes(output.Path)),
            Is.EqualTo(Encoding.GetEncoding(written).GetBytes("µ = 0\n"))
        );
    }

    [TestCase("utf-16")]
    [TestCase("utf-16BE")]
    public void WideTemplateNeedsNoMark(string saved) =>
        Assert.That(Filled(Encoding.GetEncoding(saved).GetBytes("µ = {{ level }}")), Is.EqualTo("µ = 0"u8.ToArray()));

    [Test]
    public void OtherBytesOfATemplateSurvive([Values] bool isMarked)
    {
        byte[] all = [.. Enumerable.Range(1, 255).Select(code => (byte)code)];
        byte[] mark = isMarked ? Encoding.UTF8.GetPreamble() : [];
        Assert.That(
            Filled([.. mark, .. all, .. "{{ level }}"u8, .. all]),
            Is.EqualTo((byte[])[.. all, .. "0"u8, .. all])
        );
    }

    [Test]
    public void FaultsOfEncodingAreNamed()
    {
        Assert.That(() => Filled([0xFF, 0xFE, 0x41, 0, 0x41]), Throws.ArgumentException.With.Message.Contains("UTF-8"));
        Assert.That(
            () => Filled([0xB5, .. "{{ name }}"u8], new() { ["name"] = "κ" }),
            Throws.TypeOf<SolverUnavailableException>().With.Message.Contains("UTF-8")
        );
    }

    [Test]
    public void CopiesAreTheSolvesOwnAndLinkedFilesOutliveIt([Values] bool keep)
    {
        string control = _bench.Write("case/system/control", "{{ level }}\n");
        _bench.Write("case/start", "1\n");
        _bench.Write("tables/gas", "2\n");
        string script = _bench.Script("cat case/system/control case/start tables/gas mesh; echo 9 > case/start");
        var program = new ExternalProgram(script)
        {
            Files =
            [
                ProgramFile.Template(control, "case/system/control"),
                ProgramFile.Copy(_bench["case"]),
                ProgramFile.Link(_bench["tables/"]),
                ProgramFile.Link(control, "mesh"),
            ],
            Levels = [new() { Files = [ProgramFile.Link(_bench.Write("coarse", "3\n"), "mesh")] }],
            WorkDirectory = _bench["solves"],
            KeepFolders = keep,
        };
        Assert.That(Workbench.Solve(program, output => output.Column(0)), Is.EqualTo(new[] { 0, 1, 2, 3 }));
        Assert.That(
            new[] { "case/start", "tables/gas" }.Select(name => File.ReadAllText(_bench[name])),
            Is.EqualTo(new[] { "1\n", "2\n" })
        );
        Assert.That(_bench.Folders, Has.Length.EqualTo(keep ? 1 : 0));
    }

    [Test]
    public void MistakesAreNamed()
    {
        void Refused(Func<ExternalProgram> make, string told) =>
            Assert.That(
                () => make().Solver(output => 0),
                Throws.InstanceOf<ArgumentException>().With.Message.Contains(told)
            );

        ProgramFile[] throughLink =
        [
            ProgramFile.Link(_bench["solves"], "d"),
            ProgramFile.Copy(_bench.Write("f", ""), "d/f"),
        ];
        Refused(() => new("./no such program") { Levels = [new()] }, "no program './no such program'");
        Refused(() => new("true") { Levels = [] }, "at least one level");
        Refused(() => new("true") { Levels = [new() { Cores = 0 }] }, "Cores");
        Refused(() => new("true") { Levels = [new() { Work = 1 }, new()] }, "all levels or on none");
        Refused(
            () => new("true") { Levels = [new()], Files = [ProgramFile.Copy("lost.msh")] },
            "lost.msh' does not exist"
        );
        Refused(() => new("true") { Levels = [new()], Files = [ProgramFile.Copy("a", "../a")] }, "no name inside");
        Refused(() => new("true") { Levels = [new()], Files = throughLink }, "would be written into");
        Refused(() => _bench.Printing("one\n{{ 1 + }}"), "wrong in line 2");
        Assert.That(
            () => Workbench.Solve(_bench.Printing("{{ cels }}", new() { ["cells"] = 2 }), output => 0),
            Throws
                .TypeOf<SolverUnavailableException>()
                .With.Message.Contains("cels")
                .And.Message.Contains("may use cells")
        );
    }

    private byte[] Filled(byte[] template, ProgramLevel level = null)
    {
        var program = _bench.Printing("", level);
        File.WriteAllBytes(_bench["case"], template);
        return Workbench.Solve(program, output => File.ReadAllBytes(output.Path));
    }
}
