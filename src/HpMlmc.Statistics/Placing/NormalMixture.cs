namespace HpMlmc.Statistics;

/// <summary>A law from which points are drawn in place of the inputs' own. Weights undo the difference.</summary>
internal sealed class NormalMixture : IPointLaw
{
    // With hundreds of scores a ratio can overflow. Up to this logarithm, the square of its weight is still a number.
    private const double MostExponent = 300;

    private readonly (double[] Axis, double Cut, double Lost, double LogFactor)[] _shapes;

    /// <param name="parts">The parts, whose shares may be in any unit.</param>
    public NormalMixture(IEnumerable<NormalPart> parts)
    {
        Parts = [.. parts];
        Total = Parts.Sum(part => part.Share);
        _shapes = [.. Parts.Select(Shape)];
    }

    public IReadOnlyList<NormalPart> Parts { get; }

    public double TailShare => Parts.Where(part => part.IsTail).Sum(part => part.Share) / Total;

    private double Total { get; }

    /// <summary>The parts with their shares scaled to add up to some share of a larger mixture.</summary>
    public IEnumerable<NormalPart> Scaled(double share) =>
        Parts.Where(_ => share > 0).Select(part => part with { Share = share * part.Share / Total });

    /// <summary>
    /// A point of a scrambled Sobol′ sequence, whose first coordinate chooses the part if there are several.
    /// </summary>
    public double[] Point(long seed, int level, int scrambling, long index)
    {
        int first = Parts.Count > 1 ? 1 : 0;
        double[] numbers = new double[first + Parts[0].Mean.Length];
        ScrambledSobol.Fill(seed, level, scrambling, index, numbers);
        Draw(numbers[0], numbers.AsSpan(first));
        return first > 0 ? numbers[first..] : numbers;
    }

    /// <summary>Such a point that is never solved, and whose scrambling no sample shares.</summary>
    public double[] Probe(long seed, int scrambling, long index) =>
        Point(seed, CounterSequence.SpareLevel, scrambling, index);

    /// <summary>Turns uniform numbers into the scores of a point, in place. One more number chooses the part.</summary>
    private void Draw(double choice, Span<double> point)
    {
        int chosen = 0;
        for (double rest = choice * Total; chosen < Parts.Count - 1 && rest >= Parts[chosen].Share; chosen++)
        {
            rest -= Parts[chosen].Share;
        }

        var (part, (axis, _, lost, _)) = (Parts[chosen], _shapes[chosen]);
        foreach (ref double score in point)
        {
            score = NormalQuantile.At(lost + ((1 - (2 * lost)) * score));
        }

        double along = (part.Squeeze - 1) * OrderedSum.Dot(axis, point);
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = part.Mean[i] + (part.Scale[i] * (point[i] + (along * axis[i])));
        }
    }

    // A wide law is thinnest at the origin.
    public double LeastRatio() =>
        Enumerable
            .Range(0, Parts.Count)
            .Where(part => Parts[part].IsCentred())
            .Sum(part => Math.Exp(_shapes[part].LogFactor));

    public double Ratio(double[] scores, bool ofTailsAlone = false)
    {
        (double sum, double square) = (0, OrderedSum.Dot(scores, scores));
        for (int part = 0; part < _shapes.Length; part++)
        {
            sum +=
                ofTailsAlone && !Parts[part].IsTail
                    ? 0
                    : Math.Exp(Math.Min((square / 2) + LogDensity(part, scores), MostExponent));
        }

        return sum;
    }

    /// <summary>The logarithm of a part's density times its share, but for a constant.</summary>
    public double LogDensity(int index, double[] scores)
    {
        var (part, (axis, cut, _, logFactor)) = (Parts[index], _shapes[index]);
        (double square, double along) = (0, 0);
        for (int i = 0; i < scores.Length; i++)
        {
            double offset = (scores[i] - part.Mean[i]) / part.Scale[i];
            if (Math.Abs(offset) > cut)
            {
                return double.NegativeInfinity;
            }

            (square, along) = (square + (offset * offset), along + (offset * axis[i]));
        }

        square += along * along * ((1 / (part.Squeeze * part.Squeeze)) - 1);
        return logFactor - (square / 2);
    }

    public double ChanceBeyond(double distance) => Parts.Sum(part => part.Share * part.ChanceBeyond(distance)) / Total;

    private (double[], double, double, double) Shape(NormalPart part)
    {
        double[] axis = [.. part.Mean.Zip(part.Scale, (mean, scale) => mean / scale)];
        (double length, double lost) = (Vectors.Length(axis), part.Lost());
        double volume = part.Scale.Sum(scale => Math.Log(scale * (1 - (2 * lost)))) + Math.Log(part.Squeeze);
        return (
            length > 0 ? Array.ConvertAll(axis, entry => entry / length) : axis,
            part.Cut(),
            lost,
            Math.Log(part.Share / Total) - volume
        );
    }
}
