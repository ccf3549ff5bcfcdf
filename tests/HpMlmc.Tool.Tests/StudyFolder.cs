using HpMlmc.Tool.Quantities;
using HpMlmc.Tool.Studies;

namespace HpMlmc.Tool.Tests;

/// <summary>Reads study files from a folder that is not the current one.</summary>
[Platform("Linux")]
public abstract class StudyFolder : ScratchFixture
{
    /// <summary>A right study. Its solver prints its template.</summary>
    protected const string Usual = """
        sampling = "auto"

        [inputs]
        load = { law = "uniform", lower = 0.8, upper = 1.2 }
        modulus = { law = "lognormal", mean = 20, cov = 0.02 }

        [program]
        command = ["cat", "case.ini"]
        templates = ["case.ini"]

        [[levels]]
        cells = 4
        work = 64

        [[levels]]
        cells = 8
        work = 512

        [quantities.sag]
        after = "sag"
        tolerance = "1%"
        statistics = [{ above = 400, tolerance = "10%" }, { quantile = 0.99 }]

        """;

    protected string StudyPath => Scratch["study.toml"];

    [SetUp]
    public void WriteTemplate() => Write("case.ini", "sag = {{ load / modulus + 1 / cells }}\n");

    protected void Write(string name, string text) => File.WriteAllText(Scratch[name], text);

    private protected Task<Study> ReadAsync(string text)
    {
        Write("study.toml", text);
        return Study.ReadAsync(StudyPath);
    }

    /// <summary>The usual study with one place changed.</summary>
    protected static string Changed(string right, string other)
    {
        int at = Usual.IndexOf(right, StringComparison.Ordinal);
        return Usual[..at] + other + Usual[(at + right.Length)..];
    }

    private protected static Readings Solve(Study study, int level = 0) =>
        study.Solver.Solver.Solve(level, study.Inputs.Median(), new SolveContext());
}
