using static HpMlmc.Statistics.Vectors;

namespace HpMlmc.Statistics;

/// <summary>
/// Finds the point nearest the origin, among those about a start where a cheap function exceeds a level.
/// </summary>
/// <remarks>
/// As in the method of Hasofer and Lind, the point turns towards the gradient. It takes a step only if that brings it
/// nearer, and also tries the median of each score that does not help, so corners and steps do no harm.
/// </remarks>
/// <param name="function">Gives the values at several points.</param>
/// <param name="level">The level.</param>
internal sealed class NearestPoint(Func<double[][], double[]> function, double level)
{
    private const int MostSteps = 40;

    // The gradient is taken over this step in each score, which evens out small bumps.
    private const double Step = 0.05;

    // A ray is cut into so many pieces, three times, which finds the edge on it to about five digits.
    private const int Pieces = 32;
    private const int Cuts = 3;

    private static readonly double[] Turns = [1, 0.5, 0.2, 0.05];

    public double[] From(double[] start)
    {
        double[] point = Edge(start) ?? start;
        for (int step = 0; step < MostSteps; step++)
        {
            double[] Moved(int input, double to) => [.. point.Select((score, i) => i == input ? to : score)];
            double[] values = function([
                .. point.SelectMany((score, i) => new[] { Moved(i, score + Step), Moved(i, score - Step) }),
            ]);
            double[] gradient = [.. values.Chunk(2).Select(pair => pair[0] - pair[1])];
            double scale = Length(gradient) > 0 ? Length(point) / Length(gradient) : 0;
            double[] idle = [.. point.Zip(gradient, (score, slope) => slope * score > 0 ? score : 0)];
            var tried = Turns
                .Select(turn =>
                    point.Zip(gradient, (score, slope) => double.Lerp(score, scale * slope, turn)).ToArray()
                )
                .Append(idle);
            double[]? best = tried
                .Where(ray => Length(ray) > 0)
                .Select(ray => Edge(Times(ray, Length(point) / Length(ray))))
                .OfType<double[]>()
                .MinBy(Length);
            if (best is null || Length(best) >= Length(point))
            {
                break;
            }

            point = best;
        }

        return point;
    }

    /// <summary>The first point beyond the level on the way to another, or null.</summary>
    private double[]? Edge(double[] end)
    {
        (double from, double width) = (0, 1);
        for (int cut = 0; cut < Cuts; cut++)
        {
            width /= Pieces;
            int piece = Array.FindIndex(
                function([.. Enumerable.Range(1, Pieces).Select(i => Times(end, from + (width * i)))]),
                value => value > level
            );
            if (piece < 0)
            {
                return null;
            }

            from += piece * width;
        }

        return Times(end, from + width);
    }
}
