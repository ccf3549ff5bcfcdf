using Spectre.Console;

namespace HpMlmc.Samples;

/// <summary>Shows a run's progress: live on a terminal, and as plain lines in a pipe or a log.</summary>
public static class ProgressDisplay
{
    /// <summary>Starts a run, and shows what it reports until it ends.</summary>
    public static Task<MlmcResult> ShowAsync(Func<IProgress<MlmcProgress>, Task<MlmcResult>> run) =>
        !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities is { Ansi: true, Interactive: true }
            ? AnsiConsole.Live(Text.Empty).AutoClear(true).StartAsync(display => run(new LiveProgress(display)))
            : run(new PlainProgress(Console.Out));

    internal static string Clock(TimeSpan elapsed) => $"{(int)elapsed.TotalHours}:{elapsed:mm\\:ss}";

    internal static string Stage(MlmcProgress progress) =>
        progress.Iteration == 0 ? "warm-up" : $"iteration {progress.Iteration}";

    /// <summary>Where the estimate stood before this iteration, or null in the warm-up.</summary>
    internal static string? Outlook(MlmcProgress progress)
    {
        if (progress.Estimate is not { } estimate || !double.IsFinite(estimate.StatisticalError))
        {
            return null;
        }

        // The figure that is furthest from its tolerance says the most.
        var (name, error, biasEstimate, _) = estimate
            .Quantities.SelectMany(quantity =>
                Figures(quantity, estimate.Quantities.Count > 1 ? $"{quantity.Name}: " : "")
            )
            .MaxBy(figure => figure.Shortfall ?? 0);
        string bias = biasEstimate is { } size ? $"{size:0.00e0}" : "unknown";
        string cost = estimate.ProjectedCoreSeconds switch
        {
            null => "",
            < 3600 and var seconds => $", about {seconds:0.#} core-seconds in all",
            var seconds => $", about {seconds / 3600:0.#} core-hours in all",
        };
        string left = progress.TimeLeft is { } time
            ? $", about {Clock(time)} left{(cost == "" ? " in this iteration" : "")}"
            : "";
        return $"{name}statistical error {error:0.00e0}, bias {bias}{cost}{left}";
    }

    private static IEnumerable<(string Name, double Error, double? Bias, double? Shortfall)> Figures(
        QuantityEstimate quantity,
        string name
    ) =>
        quantity
            .Statistics.Where(one => one.Tolerance > 0 && double.IsFinite(one.StatisticalError))
            .Select(one => ($"{name}{one.Name}: ", one.StatisticalError, one.BiasEstimate, one.Error / one.Tolerance))
            .Prepend((name, quantity.StatisticalError, quantity.BiasEstimate, quantity.Error / quantity.Tolerance));
}
