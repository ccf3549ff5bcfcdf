using MathNet.Numerics;

namespace HpMlmc.Statistics;

/// <summary>
/// Marsaglia and Tsang's exact sampler of the standard normal. It covers the density with a stack of boxes of equal
/// area, and 99% of its draws cost one multiplication.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 256;

    // The one start of the tail for which 256 boxes end at the density's peak.
    private const double TailStart = 3.6541528853610088;

    private static readonly double[] _widths = StackBoxes();

    public static double Next(ref CounterSequence source)
    {
        while (true)
        {
            // The layer and the position come from different bits.
            ulong bits = source.NextBits();
            int layer = (int)(bits % Layers);
            double x = ((2 * UnitInterval.FromBits(bits)) - 1) * _widths[layer];
            if (Math.Abs(x) < _widths[layer + 1])
            {
                return x;
            }

            if (layer == 0)
            {
                double tailMass = SpecialFunctions.Erfc(TailStart / Constants.Sqrt2) / 2;
                return Math.CopySign(StandardQuantiles.Normal(source.NextUniform() * tailMass), x);
            }

            double bottom = Density(_widths[layer]);
            if (bottom + (source.NextUniform() * (Density(_widths[layer + 1]) - bottom)) < Density(x))
            {
                return x;
            }
        }
    }

    private static double Density(double x) => Math.Exp(-0.5 * x * x);

    private static double[] StackBoxes()
    {
        // The lowest box is widened to hold the tail's area too.
        double area =
            (TailStart * Density(TailStart))
            + (Constants.SqrtPiOver2 * SpecialFunctions.Erfc(TailStart / Constants.Sqrt2));
        double[] widths = new double[Layers + 1];
        widths[0] = area / Density(TailStart);
        widths[1] = TailStart;
        for (int layer = 2; layer < Layers; layer++)
        {
            widths[layer] = Math.Sqrt(-2 * Math.Log(Density(widths[layer - 1]) + (area / widths[layer - 1])));
        }

        return widths;
    }
}
