namespace HpMlmc.Statistics;

/// <summary>Offers fits with bumps, for where a polynomial does not follow a function near a threshold.</summary>
/// <param name="points">The points.</param>
/// <param name="nearness">For each, a weight that is large where the fit matters.</param>
/// <param name="byNeed">The points in the order in which they deserve a bump.</param>
internal sealed class LocalFit(PointTable points, double[] nearness, IEnumerable<int> byNeed)
{
    // A fit's time grows as the cube of its bumps.
    private const int MostBumps = 480;

    // Bumps fill only a few dimensions. These are the inputs that matter most, and the way to the threshold.
    private const int MostAxes = 6;

    // A bump falls to half over so many deviations of the input that matters most, and at most so many times that.
    private const double Length = 3;
    private const double LongestLength = 4;

    private readonly int[] _centres = [.. byNeed.Take(MostBumps)];

    /// <summary>
    /// Each way to add bumps to some trends. Trend i, and its bumps, have not seen the points of place i.
    /// </summary>
    /// <param name="trends">Several choices of a trend for each place.</param>
    /// <param name="values">The values that the trend of a place was fitted to.</param>
    public IEnumerable<Surface[]> Offers(IReadOnlyList<Polynomial[]> trends, Func<int, double[]> values)
    {
        (var at, int folds) = (points.Select(_centres), CrossFit.Folds(points.Count));
        double[][] axes = Axes(Polynomial.Sum(trends[0].Select(trend => (1.0, trend))));
        foreach (bool isSmooth in (bool[])[true, false])
        {
            var kernel = new Kernel(axes, at.Scores, isSmooth);
            double[][] bumps = Array.ConvertAll(at.Scores, kernel.At);
            var offers = Enumerable
                .Range(0, folds)
                .Select(fold =>
                {
                    var heights = kernel.Interpolation(
                        bumps,
                        [.. Enumerable.Range(0, at.Count).Where(i => _centres[i] % folds != fold)]
                    );
                    double[] own = values(fold);
                    Surface WithBumps(Polynomial trend)
                    {
                        double[] foretold = trend.At(at);
                        return new(trend, kernel, heights(i => own[_centres[i]] - foretold[i]));
                    }

                    return trends.Select(trend => WithBumps(trend[fold])).ToArray();
                })
                .ToArray();
            for (int trend = 0; trend < trends.Count; trend++)
            {
                yield return [.. Enumerable.Range(0, CrossFit.Places).Select(place => offers[place % folds][trend])];
            }
        }
    }

    private double[][] Axes(Polynomial trend)
    {
        int dimension = points.Families.Count;
        double Mean(IEnumerable<double> values) =>
            values.Zip(nearness, (value, weight) => value * weight).Sum() / nearness.Sum();
        double[] towards =
        [
            .. Enumerable.Range(0, dimension).Select(input => Mean(points.Scores.Select(point => point[input]))),
        ];
        double[] effects = new double[dimension];
        foreach ((var term, double coefficient) in trend.Terms.Zip(trend.Coefficients))
        {
            double square = Mean(points.At(term).Select(value => Math.Pow(coefficient * value, 2)));
            Array.ForEach(term.Factors, factor => effects[factor.Input] += square);
        }

        static double[] Shares(double[] sizes) =>
            sizes.Max() is > 0 and var most ? Array.ConvertAll(sizes, size => size / most) : sizes;
        double[] needs = [.. Shares(effects).Zip(Shares(Array.ConvertAll(towards, score => score * score)), Math.Max)];
        double distance = Vectors.Length(towards);
        double[] Axis(int input)
        {
            double[] axis = new double[dimension];
            axis[input] = Math.Max(1 / LongestLength, Math.Sqrt(Math.Sqrt(needs[input]))) / Length;
            return axis;
        }

        var inputs = Enumerable.Range(0, dimension).OrderByDescending(input => needs[input]).Take(MostAxes);
        return
        [
            .. inputs.Select(Axis),
            .. dimension > 2 && distance > 0
                ? [Array.ConvertAll(towards, score => 2 * score / distance / Length)]
                : Array.Empty<double[]>(),
        ];
    }
}
