using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using HpMlmc.External.Setup;
using HpMlmc.Statistics;

namespace HpMlmc.External.Tests;

/// <summary>Real solvers read their templates, and print a closed form. Inputs have sizes from 1e-12 to 1e12.</summary>
public class TemplateSolverTests
{
    private static readonly TestCaseData[] Solves = [new(6), new TestCaseData(200).SetCategory("Slow")];

    private Random _random;
    private Workbench _bench;

    [SetUp]
    public void Start() => (_bench, _random) = (new(), new(1));

    [TearDown]
    public void End() => _bench.Dispose();

    [TestCaseSource(nameof(Solves))]
    public void CalculixStretchesACube(int solves)
    {
        // A unit cube stands on its base. The first step loads it by its weight, and the second by a force on its top.
        const string Deck = """
            *NODE
            1, 0, 0, 0
            2, 1, 0, 0
            3, 1, 1, 0
            4, 0, 1, 0
            5, 0, 0, 1
            6, 1, 0, 1
            7, 1, 1, 1
            8, 0, 1, 1
            *ELEMENT, TYPE=C3D8, ELSET=CUBE
            1, 1, 2, 3, 4, 5, 6, 7, 8
            *NSET, NSET=BASE
            1, 2, 3, 4
            *NSET, NSET=TOP
            5, 6, 7, 8
            *MATERIAL, NAME=STEEL
            *ELASTIC
            {{ modulus }}, 0
            *DENSITY
            {{ rho }}
            *SOLID SECTION, ELSET=CUBE, MATERIAL=STEEL
            *BOUNDARY
            BASE, 1, 3
            *STEP
            *STATIC
            *DLOAD
            CUBE, GRAV, {{ gravity }}, 0, 0, 1
            *NODE PRINT, NSET=TOP
            U
            *END STEP
            *STEP
            *STATIC
            *DLOAD, OP=NEW
            *CLOAD
            TOP, 3, {{ force / 4 }}
            *NODE PRINT, NSET=TOP
            U
            *END STEP

            """;
        Compare(
            Program(Tool("ccx"), "cube.inp", Deck, "cube"),
            solves,
            () => new(("modulus", Size()), ("rho", Size()), ("gravity", Signed()), ("force", Signed())),
            output => Words(output.File("cube.dat"), @"^\s+7\s+\S+\s+\S+\s+(\S+)"),
            y => [y["rho"] * y["gravity"] / (2 * y["modulus"]), y["force"] / y["modulus"]]
        );
    }

    [TestCaseSource(nameof(Solves))]
    public void NgspiceSolvesACircuit(int solves)
    {
        const string Circuit = """
            A current through a resistor, and an amplifier
            I1 0 1 {{ current }}
            R1 1 0 {{ resistance }}
            V1 2 0 {{ voltage }}
            E1 3 0 2 0 {{ -gain }}
            R2 3 0 1
            .control
            set numdgt=10
            op
            print v(1)
            print v(3)
            quit
            .endc
            .end

            """;
        Compare(
            Program(Tool("ngspice"), "circuit.cir", Circuit, "-b", "circuit.cir"),
            solves,
            () => new(("current", Signed()), ("resistance", Size()), ("voltage", Signed()), ("gain", Signed())),
            output => Words(output, @"^v\(\d\) = (\S+)"),
            y => [y["current"] * y["resistance"], -y["gain"] * y["voltage"]]
        );
    }

    [TestCaseSource(nameof(Solves))]
    public void FortranReadsFixedFields(int solves)
    {
        // Each value is printed with fewer digits than its field keeps at the worst.
        const string Source = """
            program fields
              real(8) :: a, b, c, whole, narrow, alone
              open (10, file='card')
              read (10, '(F16.3, E16.5, D16.8, F10.3, E10.3)') a, b, c, whole, narrow
              read (10, '(E20.5)') alone
              print '(ES16.6)', a * b / c, whole, alone
              print '(ES16.1)', narrow
            end program

            """;
        const string Card = """
            {{ a | width 16 }}{{ b | width 16 }}{{ c | width 16 }}{{ 210000 | width 10 }}{{ a | width 10 }}
            {{ step }}

            """;
        string[] flags = ["-o", _bench["fields"], _bench.Write("fields.f90", Source)];
        using (var compiler = Process.Start(Tool("gfortran"), flags))
        {
            compiler.WaitForExit();
        }

        Compare(
            Program(_bench["fields"], "card", Card),
            solves,
            () => new(("a", Signed()), ("b", Signed()), ("c", Signed()), ("step", Math.Pow(10, -_random.Next(1, 13)))),
            output => Words(output, @"(\S+)"),
            y => [y["a"] * y["b"] / y["c"], 210000, y["step"], y["a"]]
        );
    }

    private static string Tool(string name) => ProgramPath.Find(name) ?? throw OutsideTool.Missing(name);

    private static string[] Words(OutputText text, string pattern) =>
        [
            .. text.Lines()
                .Select(line => Regex.Match(line, pattern))
                .Where(found => found.Success)
                .Select(found => found.Groups[1].Value.ToUpperInvariant()),
        ];

    /// <summary>Asserts that each printed number is the closed form, rounded to as many digits.</summary>
    private static void Compare(
        ExternalProgram program,
        int solves,
        Func<InputSample> draw,
        Func<ProgramOutput, string[]> read,
        Func<InputSample, double[]> closedForm
    )
    {
        static bool Agree(string printed, double exact)
        {
            string format = $"E{printed.IndexOf('E') - printed.IndexOf('.') - 1}";
            var culture = CultureInfo.InvariantCulture;
            return double.Parse(printed, culture) == double.Parse(exact.ToString(format, culture), culture);
        }

        var solver = program.Solver(read);
        List<string> wrong = [];
        for (int i = 0; i < solves; i++)
        {
            var input = draw();
            string[] printed = solver.Solve(0, input, new SolveContext());
            double[] exact = closedForm(input);
            if (printed.Length != exact.Length || printed.Zip(exact, Agree).Contains(false))
            {
                wrong.Add($"{input} gives {string.Join(' ', printed)}, not {string.Join(' ', exact)}");
            }
        }

        TestContext.Out.WriteLine($"{solves - wrong.Count} of {solves} solves agree.");
        Assert.That(wrong, Is.Empty);
    }

    private ExternalProgram Program(string path, string file, string template, params string[] arguments) =>
        new(path, arguments)
        {
            Levels = [new()],
            Files = [ProgramFile.Template(_bench.Write(file, template))],
            WorkDirectory = _bench["solves"],
        };

    private double Size() => Math.Pow(10, 24 * _random.NextDouble() - 12);

    private double Signed() => (2 * _random.Next(2) - 1) * Size();
}
