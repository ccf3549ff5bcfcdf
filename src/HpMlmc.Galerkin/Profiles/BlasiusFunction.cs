namespace HpMlmc.Galerkin;

/// <summary>The solution of 2f‴ + f·f″ = 0 with f(0) = f′(0) = 0 and f′(∞) = 1.</summary>
internal static class BlasiusFunction
{
    private const double Step = 1.0 / 256;

    // At η = 16, 1 - f′ is far below rounding.
    private const int Steps = 16 * 256;

    // If g solves the equation, so does c·g(cη). One trial with g″(0) = 1 therefore gives f″(0) with no iteration
    // (Töpfer).
    private static readonly Jet[] Table = Integrate(Math.Pow(Integrate(1)[^1].Slope, -1.5));

    /// <summary>f″(0).</summary>
    public static double WallShear => Table[0].Curvature;

    /// <summary>f and f′ at η ≥ 0.</summary>
    public static (double Value, double Slope) At(double eta)
    {
        if (eta >= Steps * Step)
        {
            return (Table[^1].Value + (eta - Steps * Step), 1);
        }

        int index = (int)(eta / Step);
        var jet = Advance(Table[index], eta - index * Step);
        return (jet.Value, jet.Slope);
    }

    private static Jet[] Integrate(double wallShear)
    {
        var jets = new Jet[Steps + 1];
        jets[0] = new(0, 0, wallShear);
        for (int i = 0; i < Steps; i++)
        {
            jets[i + 1] = Advance(jets[i], Step);
        }

        return jets;
    }

    // The classical Runge–Kutta step.
    private static Jet Advance(Jet jet, double step)
    {
        var k1 = jet.Rate;
        var k2 = jet.Plus(k1, step / 2).Rate;
        var k3 = jet.Plus(k2, step / 2).Rate;
        var k4 = jet.Plus(k3, step).Rate;
        return jet.Plus(k1.Plus(k2, 2).Plus(k3, 2).Plus(k4, 1), step / 6);
    }

    /// <summary>f, f′ and f″.</summary>
    private readonly record struct Jet(double Value, double Slope, double Curvature)
    {
        public Jet Rate => new(Slope, Curvature, -Value * Curvature / 2);

        public Jet Plus(Jet other, double times) =>
            new(Value + times * other.Value, Slope + times * other.Slope, Curvature + times * other.Curvature);
    }
}
