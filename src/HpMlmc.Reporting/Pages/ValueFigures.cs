using System.Collections.Immutable;
using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>The pictures of a quantity's mean and standard deviation.</summary>
internal static class ValueFigures
{
    private const int MostTabledEntries = 12;
    private const int MostMarkedEntries = 80;
    private const string BandCaption =
        "± one standard deviation of the quantity. This is its scatter, not the error of the mean.";

    public static IEnumerable<Block> Of(QuantityEstimate quantity)
    {
        if (!Verdict.HasEstimate(quantity))
        {
            return [];
        }

        var deviations =
            quantity.Variances.Length == quantity.Means.Length
                ? quantity.StandardDeviations
                : [.. quantity.Means.Select(_ => double.NaN)];
        var blocks = quantity.Space switch
        {
            { Length: 1 } => Scalar(quantity, new Band(quantity)),
            { Kind: QuantityKind.Field } => Field(quantity, deviations),
            { Kind: QuantityKind.Curve } => Curve(quantity, deviations, new Band(quantity)),
            _ => Vector(quantity, deviations, new Band(quantity)),
        };
        return blocks.Select(block => block is Figure figure ? figure with { Quantity = quantity.Name } : block);
    }

    private static IEnumerable<Block> Field(QuantityEstimate quantity, ImmutableArray<double> deviations)
    {
        var (variances, errors) = (quantity.Variances, quantity.VarianceErrors);
        ConfidenceInterval Range(int i, double count) =>
            new(
                Math.Sqrt(Math.Max(variances[i] - (count * errors[i]), 0)),
                Math.Sqrt(variances[i] + (count * errors[i]))
            );

        yield return new Map("Mean", quantity.Space, quantity.Means, IsSpread: false)
        {
            StatisticalErrors = quantity.StatisticalErrors,
            Width = FigureWidth.Half,
        };
        yield return new Map("Standard deviation", quantity.Space, deviations, IsSpread: true)
        {
            Range = errors.Length == deviations.Length ? Range : null,
            Caption =
                errors.Length == deviations.Length
                    ? null
                    : "This estimate does not say which spots are sampling noise. Run the study again to have them "
                        + "marked.",
            Width = FigureWidth.Half,
        };
    }

    private static IEnumerable<Block> Scalar(QuantityEstimate quantity, Band band)
    {
        // The first level that is not left out shows the whole quantity, so the levels below it must not be added.
        LevelSummary[] summed = [.. quantity.Levels.Where(level => !level.IsLeftOut)];
        List<Datum> sums = [];
        (double mean, double variance) = (0, 0);
        foreach (var level in summed.TakeWhile(level => level is { Samples: > 0, Mean: not null }))
        {
            mean += level.Mean!.Value;
            variance += level.StandardError * level.StandardError;
            sums.Add(band.Around(level.Level, mean, Math.Sqrt(variance)));
        }

        string terms = summed.Any(level => level.Weight != 1) ? "weighted terms" : "corrections";
        yield return new Chart(
            "Estimate up to each level",
            "level",
            Scale.Whole,
            Scale.Linear,
            [new Series("mean", sums)]
        )
        {
            Caption = $"The sum of the {terms} so far, ± one standard error.{band.Remark(sums)}",
            Width = FigureWidth.Half,
        };

        Series errors = new(
            "standard error",
            summed.Where(level => level.Samples > 1).Select(level => new Datum(level.Level, level.StandardError))
        );
        yield return new Chart("Statistical error from each level", "level", Scale.Whole, Scale.Log, [errors])
        {
            Caption = "Their squares sum to the square of the statistical error.",
            Width = FigureWidth.Half,
        };
    }

    private static IEnumerable<Block> Curve(QuantityEstimate quantity, ImmutableArray<double> deviations, Band band)
    {
        var x = quantity.Space.X1;
        int[] order = [.. Enumerable.Range(0, x.Length).OrderBy(i => x[i])];
        Series Over(int[] entries) =>
            new("mean", entries.Select(i => band.AroundEntry(i, x[i], deviations[i]))) { Style = SeriesStyle.Band };

        var whole = Over(order);
        Chart chart = new("Mean and deviation", quantity.Space.Axis!, Scale.Linear, Scale.Linear, [whole])
        {
            Caption = $"The band is {BandCaption}{band.Remark(whole.Points)}",
            Width = FigureWidth.Full,
        };

        // Peaks in a small part of the axis get a chart of their own.
        double Reach(int i) => Math.Abs(quantity.Means[i]) + deviations[i];
        double visible = 0.02 * order.Max(Reach);
        int first = Math.Max(Array.FindIndex(order, i => Reach(i) > visible) - 5, 0);
        int end = Math.Min(Array.FindLastIndex(order, i => Reach(i) > visible) + 6, order.Length);
        if (visible > 0 && end - first < order.Length / 3)
        {
            var near = Over(order[first..end]);
            return
            [
                chart with
                {
                    Title = "Mean and deviation, near the peaks",
                    Series = [near],
                    Width = FigureWidth.Half,
                },
                chart with
                {
                    Caption = null,
                    Width = FigureWidth.Half,
                },
            ];
        }

        // A spectrum is positive but for noise, and most of it lies far below its peaks.
        double[] positive = [.. quantity.Means.Where(mean => mean > 0).Order()];
        if (
            positive.Length < 0.75 * x.Length
            || positive[^1] < 30 * positive[positive.Length / 2]
            || -quantity.Means.Min() > 0.05 * positive[^1]
        )
        {
            return [chart];
        }

        bool peaksEarly = x[order[0]] >= 0 && x[quantity.Means.IndexOf(positive[^1])] < x[order[^1]] / 5;
        return
        [
            chart with
            {
                Width = FigureWidth.Half,
            },
            chart with
            {
                Title = "Mean and deviation, logarithmic",
                X = peaksEarly ? Scale.Log : Scale.Linear,
                Y = Scale.Log,
                Caption = null,
                Width = FigureWidth.Half,
            },
        ];
    }

    private static IEnumerable<Block> Vector(QuantityEstimate quantity, ImmutableArray<double> deviations, Band band)
    {
        var entries = Enumerable.Range(0, quantity.Means.Length);
        bool isMarked = quantity.Means.Length <= MostMarkedEntries;
        Series means = new("mean", entries.Select(i => band.AroundEntry(i, i, deviations[i])))
        {
            Style = isMarked ? SeriesStyle.Markers : SeriesStyle.Band,
        };
        yield return new Chart("Mean and deviation", "entry", Scale.Whole, Scale.Linear, [means])
        {
            Caption = $"{(isMarked ? "The bars are" : "The band is")} {BandCaption}{band.Remark(means.Points)}",
            Width = FigureWidth.Full,
        };

        if (quantity.Means.Length <= MostTabledEntries)
        {
            // An error e in the norm allows e/√w in an entry of weight w.
            string Mean(int i) =>
                Numbers.Within(quantity.Means[i], quantity.StatisticalError / Math.Sqrt(quantity.Space.Weights[i]));
            yield return new Table(
                null,
                ["entry", .. entries.Select(i => Numbers.Count(i))],
                [
                    ["mean", .. entries.Select(Mean)],
                    ["standard deviation", .. deviations.Select(deviation => Numbers.Short(deviation))],
                ],
                [0]
            );
        }
    }
}
