using HpMlmc.Models;
using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>A quantity's risk figures and their tails, its distribution function and Sobol′ indices.</summary>
internal static class StatisticBlocks
{
    private const int MostHeadlines = 4;

    public static IEnumerable<Block> Of(QuantityEstimate quantity) =>
        [
            .. TableOf(quantity),
            .. Fallbacks(quantity),
            .. TailBlocks.Of(quantity),
            .. Distribution(quantity),
            .. Indices(quantity),
        ];

    /// <summary>The first few statistics that have a tolerance. The greatest total index stands for all.</summary>
    public static IEnumerable<Tile> Headlines(QuantityEstimate quantity)
    {
        Tile Of(string name, string value, double? tolerance, bool isMet) =>
            new($"{quantity.Name}: {name}", value, $"tolerance {StatisticText.Tolerance(tolerance, isMet)}");

        List<Tile> tiles =
        [
            .. Tabled(quantity)
                .Where(one => one.Tolerance is not null)
                .Select(one => Of(one.Name, StatisticText.Value(one), one.Tolerance, one.Converged)),
        ];
        if (quantity.Distribution is { Tolerance: not null } function)
        {
            string error = $"± {Numbers.Digits(function.Error, 2)}";
            tiles.Add(Of("distribution function", error, function.Tolerance, function.Converged));
        }

        if (Inputs(quantity) is [{ Total.Tolerance: { } tolerance } top, ..] inputs)
        {
            string name = $"greatest total Sobol′ index, of {top.Name}";
            tiles.Add(Of(name, StatisticText.Value(top.Total), tolerance, AreMet(inputs)));
        }

        return tiles.Take(MostHeadlines);
    }

    private static StatisticEstimate[] Tabled(QuantityEstimate quantity) =>
        [
            .. quantity.Statistics.Where(one => one.Kind != StatisticKind.SobolIndices),
            .. new[] { quantity.VarianceEstimate, quantity.StandardDeviationEstimate }
                .OfType<StatisticEstimate>()
                .Where(one => one.Tolerance is not null),
        ];

    private static IEnumerable<Block> TableOf(QuantityEstimate quantity)
    {
        if (Tabled(quantity) is not [_, ..] statistics)
        {
            yield break;
        }

        static string Beta(StatisticEstimate one, Func<StatisticEstimate, string> text) =>
            StatisticText.HasReliability(one) ? text(one) : "–";

        bool hasReliability = statistics.Any(StatisticText.HasReliability);
        bool hasSkipped = statistics.Any(one => one.IntervalWithSkipped is not null);
        (string Header, bool Shown, Func<StatisticEstimate, string> Cell)[] columns =
        [
            ("statistic", true, one => one.Name),
            ("estimate ± error", true, StatisticText.Value),
            ("95% interval", true, StatisticText.Interval),
            ("with skipped solves", hasSkipped, one =>
                one.IntervalWithSkipped is { } wide ? StatisticText.Interval(one, wide) : "–"
            ),
            ("statistical error", true, one => Numbers.Short(one.StatisticalError)),
            ("bias", true, one => Numbers.Short(one.BiasEstimate)),
            ("tolerance", true, one => StatisticText.Tolerance(one.Tolerance, one.Converged)),
            ("reliability index β", hasReliability, one => Beta(one, StatisticText.Reliability)),
            ("95% interval of β", hasReliability, one => Beta(one, StatisticText.ReliabilityInterval)),
        ];
        var shown = columns.Where(column => column.Shown).ToArray();
        string?[] remarks =
        [
            statistics.Any(one => one.IsOnlyABound)
                ? "An event that the samples cannot tell from impossible has only an upper bound."
                : null,
            hasReliability
                ? "The event is as rare as a normal value more than β standard deviations above its mean."
                : null,
            hasSkipped ? "The interval with skipped solves holds whatever those solves would have given." : null,
        ];
        yield return new StatisticTable(
            quantity.Name,
            statistics,
            new Table(
                string.Join(' ', remarks.OfType<string>()),
                [.. shown.Select(column => column.Header)],
                statistics.Select(one => shown.Select(column => column.Cell(one)).ToArray()),
                [0]
            )
        );
    }

    private static IEnumerable<Block> Fallbacks(QuantityEstimate quantity) =>
        quantity
            .Statistics.Where(one => one.Fallback is not null)
            .GroupBy(one => one.Fallback, one => one.Kind == StatisticKind.SobolIndices ? "Sobol′ indices" : one.Name)
            .Select(same => new Note($"Answered without a fit ({string.Join(", ", same.Distinct())}): {same.Key}."));

    private static IEnumerable<Block> Distribution(QuantityEstimate quantity)
    {
        if (quantity.Distribution?.Points is not [_, ..] points)
        {
            yield break;
        }

        Datum[] below =
        [
            .. points.Select(point =>
            {
                (double lower, double upper) = StatisticText.Range(point.Probability);
                return new Datum(point.Value, point.Probability.Value, lower, upper);
            }),
        ];

        // The function's last step, to 1, has no place on a logarithmic axis of what is left.
        Datum[] above =
        [
            .. below
                .Where(point => point.Y < 1)
                .Select(point => new Datum(point.X, 1 - point.Y, 1 - point.Upper, 1 - point.Lower)),
        ];
        string band = $"The band is each point's 95% interval.{BiasRemark(points.Select(point => point.Probability))}";

        Chart Chart(string title, Scale scale, Datum[] data, string caption) =>
            new(title, quantity.Name, Scale.Linear, scale, [new("probability", data) { Style = SeriesStyle.Band }])
            {
                Quantity = quantity.Name,
                Caption = caption,
                Width = FigureWidth.Half,
            };

        yield return Chart(
            "Distribution function",
            Scale.Linear,
            below,
            $"The probability of at most this value. {band}"
        );
        yield return Chart(
            "Probability of exceeding",
            Scale.Log,
            above,
            "One minus that function, which shows its tail."
        );
    }

    private static IEnumerable<Block> Indices(QuantityEstimate quantity)
    {
        if (Inputs(quantity) is not [var top, ..] inputs)
        {
            yield break;
        }

        string where = quantity.Space.Length > 1 ? ", in the norm," : "";
        string tolerance = top.Total.Tolerance is null
            ? ""
            : $" Tolerance {StatisticText.Tolerance(top.Total.Tolerance, AreMet(inputs))}.";
        yield return new Bars("Sobol′ indices", inputs)
        {
            Quantity = quantity.Name,
            Caption =
                $"The share of the variance{where} that an input causes alone, and together with the others. "
                + $"The line is the 95% interval.{BiasRemark(Both(inputs))}{tolerance}",
            Width = FigureWidth.Full,
        };
    }

    /// <summary>The indices by input, the weightiest first. Indices that were asked for twice count once.</summary>
    private static InputIndices[] Inputs(QuantityEstimate quantity) =>
        [
            .. quantity
                .Statistics.Where(one => one.Kind == StatisticKind.SobolIndices)
                .OrderBy(one => one.Tolerance ?? double.PositiveInfinity)
                .DistinctBy(one => one.Name)
                // The names are "first a" and then "total a".
                .GroupBy(one => one.Name.Split(' ', 2)[1])
                .Select(pair => new InputIndices(pair.Key, pair.First(), pair.Last()))
                .OrderByDescending(input => input.Total.Value),
        ];

    private static IEnumerable<StatisticEstimate> Both(InputIndices[] inputs) =>
        inputs.SelectMany(input => new[] { input.First, input.Total });

    private static bool AreMet(InputIndices[] inputs) => Both(inputs).All(index => index.Converged);

    private static string BiasRemark(IEnumerable<StatisticEstimate> drawn) =>
        drawn.Any(one => one.BiasEstimate is null) ? $" {StatisticText.NoBias}" : "";
}
