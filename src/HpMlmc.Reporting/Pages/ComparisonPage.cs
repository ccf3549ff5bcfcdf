using HpMlmc.Models;
using HpMlmc.Reporting.Content;
using HpMlmc.Results;

namespace HpMlmc.Reporting.Pages;

/// <summary>The report of several runs: what each tolerance cost and reached, and how the hierarchies behave.</summary>
internal static class ComparisonPage
{
    public static Page Of(IReadOnlyList<ComparedRun> runs, ReportOptions options)
    {
        var methods = Method.Group(runs);
        var work = new WorkMeasure(runs);
        Section[] sections =
        [
            new(null, [.. Verdicts(methods, work)]),
            new("Work and error", [.. ToleranceCharts.Of(methods, work)]),
            new("Levels", [.. HierarchyCharts.Of(methods, work), Rates(methods)]),
            new("Samples", [.. HierarchyCharts.Samples(methods)]),
            new("Runs", [Runs(methods, work)]),
        ];
        string quantities = string.Join(", ", runs.Select(run => run.Quantity).Distinct());
        return new Page(
            options.Title ?? "Multilevel Monte Carlo runs compared",
            options.Description,
            $"{quantities} · {Numbers.Count(runs.Count, "run")} of {Numbers.Count(methods.Length, "method")}",
            [.. sections.Where(section => section.Blocks.Count > 0)]
        );
    }

    private static IEnumerable<Block> Verdicts(Method[] methods, WorkMeasure work)
    {
        static string Name(ComparedRun run) =>
            run.Estimate.Tolerance is { } tolerance
                ? $"{run.Method} at {Numbers.Short(tolerance)}"
                : $"{run.Method} with no tolerance";

        ComparedRun[] runs = [.. methods.SelectMany(method => method.Runs)];
        ComparedRun[] judged = [.. runs.Where(run => run.Result.StopReason != StopReason.Pilot)];
        if (judged.Length > 0 && judged.All(run => run.Result.Converged))
        {
            yield return new Banner(
                Tone.Good,
                "Converged",
                $"Every run{(judged.Length < runs.Length ? " but the pilots" : "")} met its tolerance by its own "
                    + "estimate."
            );
        }

        foreach (var run in judged.Where(run => !run.Result.Converged))
        {
            yield return new Banner(Tone.Bad, "Not converged", $"{Name(run)}: {run.Result.Message}");
        }

        foreach (var run in runs.Where(run => run.TrueError > run.Estimate.Tolerance))
        {
            yield return new Banner(
                Tone.Warning,
                "Warning",
                $"{Name(run)}: the true error is {Numbers.Short(run.TrueError)}, above the tolerance."
            );
        }

        if (work.IsTime && runs.Any(run => run.Result.WorkUnit != WorkUnits.Seconds))
        {
            yield return new Note("The runs count work in different units, so it is shown as measured time.");
        }
    }

    private static Table Rates(Method[] methods) =>
        new(
            "Fitted to each method's run with the most levels.",
            ["method", "levels", "bias κ₁", "variance κ₂", "work γ₁"],
            methods
                .Select(method => method.Deepest)
                .Select(run =>
                    new[]
                    {
                        run.Method,
                        Numbers.Count(run.Estimate.Levels.Count),
                        Format.Rate(run.Estimate.Diagnostics.BiasRate),
                        Format.Rate(run.Estimate.Diagnostics.VarianceRate),
                        Format.Rate(run.Estimate.Diagnostics.WorkRate),
                    }
                ),
            [0]
        );

    private static Table Runs(Method[] methods, WorkMeasure work) =>
        new(
            $"Work is in {work.Unit}.",
            [
                "method",
                "tolerance ε",
                "estimated error",
                "true error",
                "work W",
                "ε²·W",
                "core-seconds",
                "samples",
                "status",
            ],
            methods
                .SelectMany(method => method.Runs)
                .Select(run =>
                    new[]
                    {
                        run.Method,
                        run.Estimate.Tolerance is null ? "none" : Numbers.Short(run.Estimate.Tolerance),
                        Numbers.Short(run.Estimate.Error),
                        Numbers.Short(run.TrueError),
                        Numbers.Short(work.Total(run)),
                        run.Estimate.Tolerance is { } tolerance
                            ? Numbers.Short(tolerance * tolerance * work.Total(run))
                            : "–",
                        Numbers.Short(run.Result.CoreSeconds),
                        string.Join(" / ", run.Estimate.Levels.Select(level => Numbers.Count(level.Samples))),
                        string.Join(
                            ' ',
                            [
                                $"{Verdict.Status(run.Result)}.",
                                .. run.Result.Warnings.Select(warning => warning.Message),
                            ]
                        ),
                    }
                ),
            [0, 7, 8]
        );
}
