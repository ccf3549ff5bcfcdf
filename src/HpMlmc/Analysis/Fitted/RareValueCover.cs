using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>
/// Covers the parts of a tail that lie at rare values of discrete inputs. In normal scores they are thin slices, which
/// a search cannot move in, so the solves that have passed the threshold there show them.
/// </summary>
internal static class RareValueCover
{
    // A value with less than this share of the tail gets no part, and all parts together have at most this share.
    private const double LeastShare = 0.05;
    private const double MostShare = 0.7;

    /// <summary>A cover with such parts added.</summary>
    public static NormalMixture AddTo(NormalMixture cover, FittedTail solves, double threshold)
    {
        var (cloud, space) = (solves.Cloud, solves.Model.Study.Space);
        (double[] Scores, double Mass)[] beyond =
        [
            .. solves.Beyond(threshold).Select(one => (cloud.Scores(one.Point), cloud.Weights[one.Point])),
        ];
        double total = beyond.Sum(solve => solve.Mass);
        NormalPart Part(RareValue value)
        {
            var own = Array.FindAll(beyond, solve => value.Holds(solve.Scores));
            double mass = own.Sum(solve => solve.Mass);

            // The mean of a few points is mostly noise where it is small.
            double chance = 2 * Math.Log(space.Dimension) * own.Sum(solve => Math.Pow(solve.Mass / mass, 2));
            double Mean(int input) =>
                own.Sum(solve => solve.Mass * solve.Scores[input]) / mass is var mean && mean * mean > chance
                    ? mean
                    : 0;
            return value.On(
                NormalPart.Centred(space.Dimension) with
                {
                    Share = mass / total,
                    Mean = [.. Enumerable.Range(0, space.Dimension).Select(Mean)],
                    IsTail = true,
                }
            );
        }

        NormalPart[] parts =
        [
            .. space.RareValues.Where(value => value.IsInner).Select(Part).Where(part => part.Share > LeastShare),
        ];
        double share = Math.Min(MostShare, parts.Sum(part => part.Share));
        return parts.Length == 0 ? cover : new([.. cover.Scaled(1 - share), .. new NormalMixture(parts).Scaled(share)]);
    }
}
