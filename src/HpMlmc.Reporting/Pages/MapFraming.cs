using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>Gives maps that stand side by side one region, and says what they are drawn on.</summary>
internal static class MapFraming
{
    // Something happens where a value is this share of its greatest distance from the one that most of the domain has.
    private const double Notable = 0.2;

    // This share of those places is left out at each end of an axis, since a wake may reach to the boundary.
    private const double Outlying = 0.03;

    // The margin on each side, as a share of the longer side.
    private const double Margin = 0.2;

    // A region that is more than this share of the domain is not worth losing the rest for.
    private const double SmallShare = 0.25;

    public static IEnumerable<Block> Frame(IEnumerable<Block> blocks, ReportOptions options, bool movesMesh)
    {
        Block[] all = [.. blocks];
        var region = options.MapRegion ?? Around([.. all.OfType<Map>()]);
        string? remark = movesMesh ? "Each sample moves the mesh. This is drawn on the undeformed one." : null;
        return all.Select(block =>
            block is Map map
                ? map with
                {
                    Region = region,
                    Caption = map.Caption is null ? remark : $"{map.Caption} {remark}".TrimEnd(),
                }
                : block
        );
    }

    // The places count equally, so the mesh's grading shows what matters.
    private static MapRegion? Around(Map[] maps)
    {
        (double X1, double X2)[] places =
        [
            .. maps.SelectMany(map => Notables(map).Select(i => (map.Space.X1[i], map.Space.X2[i]))),
        ];
        if (places.Length == 0)
        {
            return null;
        }

        (double Low, double High) Span(IEnumerable<double> coordinates)
        {
            double[] sorted = [.. coordinates.Order()];
            int skipped = (int)(Outlying * sorted.Length);
            return (sorted[skipped], sorted[^(skipped + 1)]);
        }

        var (x, y, space) = (
            Span(places.Select(place => place.X1)),
            Span(places.Select(place => place.X2)),
            maps[0].Space
        );
        double margin = Margin * Math.Max(x.High - x.Low, y.High - y.Low);
        double Share((double Low, double High) span, IEnumerable<double> all) =>
            Math.Min(1, (span.High - span.Low + (2 * margin)) / (all.Max() - all.Min()));
        bool isSmall = Share(x, space.X1) * Share(y, space.X2) < SmallShare;
        return isSmall && x.Low - margin < x.Low && y.Low - margin < y.Low && double.IsFinite(4 * margin)
            ? new(x.Low - margin, y.Low - margin, x.High + margin, y.High + margin)
            : null;
    }

    private static IEnumerable<int> Notables(Map map)
    {
        int[] order =
        [
            .. Enumerable
                .Range(0, map.Values.Length)
                .Where(i => double.IsFinite(map.Values[i]))
                .OrderBy(i => map.Values[i]),
        ];
        if (order.Length == 0)
        {
            return [];
        }

        double rest = order.Sum(i => map.Space.Weights[i]) / 2;
        double usual = map.Values[order.FirstOrDefault(i => (rest -= map.Space.Weights[i]) <= 0, order[^1])];
        double most = Math.Max(usual - map.Values[order[0]], map.Values[order[^1]] - usual);
        return order.Where(i => Math.Abs(map.Values[i] - usual) > Notable * most);
    }
}
