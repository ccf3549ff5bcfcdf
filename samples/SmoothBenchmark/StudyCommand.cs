using System.CommandLine;
using System.Text.RegularExpressions;
using HpMlmc;
using HpMlmc.Reporting;
using HpMlmc.Samples;

namespace SmoothBenchmark;

/// <summary>
/// The paper's comparison of h, p and hp over a range of tolerances, with quasi-Monte Carlo beside it.
/// </summary>
internal sealed partial class StudyCommand : Command
{
    private const string Columns = "{0,-16} {1,10:0.00e0} {2,9:0.00e0} {3,7:0.0}  {4}";

    private static readonly double[] PlainTolerances = [8e-2, 4e-2, 2e-2];
    private static readonly double[] QuasiTolerances = [2e-2, 1e-2, 5e-3];

    private readonly Option<double[]?> _plain = Tolerances("--tolerances", "plain", PlainTolerances);
    private readonly Option<double[]?> _quasi = Tolerances("--qmc-tolerances", "quasi-Monte Carlo", QuasiTolerances);
    private readonly RunFlags _run = new("smooth-study");

    public StudyCommand(SteppingFlags stepping)
        : base(
            "study",
            "Runs h, p and hp over a range of tolerances, and draws them side by side. The same command again goes on."
        )
    {
        Array.ForEach<Option>([_plain, _quasi, .. _run.All], Options.Add);
        SetAction((flags, _) => RunAsync(flags, stepping.Read(flags)));
    }

    private static Option<double[]?> Tolerances(string name, string sampling, double[] defaults) =>
        Flag.Numbers(
            name,
            $"The tolerances of {sampling} sampling. [default: {string.Join(',', defaults)}]",
            "positive numbers",
            value => value > 0
        );

    [GeneratedRegex(@"^(h|p|hp)-q?mc-")]
    private static partial Regex RunName();

    private async Task<int> RunAsync(ParseResult flags, TimeStepping stepping)
    {
        var common = _run.ToOptions(flags) with { ModelName = "smooth benchmark" };
        string directory = common.RunDirectory!;
        if (
            Directory.Exists(directory)
            && Directory.GetFileSystemEntries(directory) is [var first, ..] entries
            && !entries.Any(entry =>
                RunName().IsMatch(Path.GetFileName(entry)) && Directory.Exists(Path.Combine(entry, "run.hpmlmc"))
            )
        )
        {
            throw new IOException(
                $"'{directory}' holds other files, such as '{Path.GetFileName(first)}', and no study. Choose a new or "
                    + "empty directory."
            );
        }

        var cases =
            from sampling in new[]
            {
                (Name: "mc", Flag: _plain, Defaults: PlainTolerances),
                (Name: "qmc", Flag: _quasi, Defaults: QuasiTolerances),
            }
            from method in Enum.GetValues<HierarchyKind>()
            let model = new SmoothModel(method, stepping).Model
            from tolerance in (flags.GetValue(sampling.Flag) is [_, ..] given ? given : sampling.Defaults)
                .Distinct()
                .OrderDescending()
            select (sampling.Name, method.ToString().ToLowerInvariant(), model, tolerance);

        Console.WriteLine(Columns, "run", "true error", Symbols.Or("ε²·work", "eps^2*work"), "core-s", "samples");
        List<ComparedRun> runs = [];
        foreach (var (sampling, method, model, tolerance) in cases)
        {
            string name = $"{method}-{sampling}-{tolerance}";
            var result = await Mlmc.EstimateAsync(
                model,
                common with
                {
                    Tolerance = tolerance,
                    Sampling = sampling == "mc" ? SamplingMethod.MonteCarlo : SamplingMethod.QuasiMonteCarlo,
                    RunDirectory = Path.Combine(directory, name),
                }
            );
            if (result.StopReason == StopReason.Cancelled)
            {
                Console.WriteLine(result.Message);
                return ExitCode.Interrupted;
            }

            runs.Add(
                new(sampling == "mc" ? method : $"{method}, QMC", result) { TrueError = SmoothModel.TrueError(result) }
            );
            Console.WriteLine(
                Columns,
                name,
                runs[^1].TrueError,
                tolerance * tolerance * result.TotalWork,
                result.CoreSeconds,
                string.Join(' ', result.Levels.Select(level => level.Samples))
                    + (result.Converged ? "" : $" ({result.StopReason})")
            );
        }

        Report.WriteHtml(
            runs,
            Path.Combine(directory, "report.html"),
            new() { Title = "The smooth benchmark: h, p and hp" }
        );
        Report.WriteCsv(runs, Path.Combine(directory, "report.csv"));
        Console.WriteLine($"Wrote report.html and report.csv to '{directory}'.");
        return ExitCode.Ended;
    }
}
