using System.Runtime.CompilerServices;

namespace HpMlmc.Statistics;

/// <summary>
/// The standard normal quantile by Wichura's rational approximations (Algorithm AS 241, 1988), good to about 1e-16.
/// Every normal input passes through it, and unlike MathNet's it needs no logarithm for 85% of them.
/// </summary>
internal static class NormalQuantile
{
    public static double At(double u)
    {
        double offset = u - 0.5;
        if (Math.Abs(offset) > 0.425)
        {
            return Math.CopySign(Tail(Math.Sqrt(-Math.Log(Math.Min(u, 1 - u)))), offset);
        }

        double r = 0.180625 - (offset * offset);
        return offset
            * Polynomial(
                r,
                3.387132872796366608,
                133.14166789178437745,
                1971.5909503065514427,
                13731.693765509461125,
                45921.953931549871457,
                67265.770927008700853,
                33430.575583588128105,
                2509.0809287301226727
            )
            / Polynomial(
                r,
                1,
                42.313330701600911252,
                687.1870074920579083,
                5394.1960214247511077,
                21213.794301586595867,
                39307.89580009271061,
                28729.085735721942674,
                5226.495278852854561
            );
    }

    private static double Tail(double r) =>
        r <= 5
            ? Polynomial(
                r - 1.6,
                1.42343711074968357734,
                4.6303378461565452959,
                5.7694972214606914055,
                3.64784832476320460504,
                1.27045825245236838258,
                0.24178072517745061177,
                0.0227238449892691845833,
                7.7454501427834140764e-4
            )
                / Polynomial(
                    r - 1.6,
                    1,
                    2.05319162663775882187,
                    1.6763848301838038494,
                    0.68976733498510000455,
                    0.14810397642748007459,
                    0.0151986665636164571966,
                    5.475938084995344946e-4,
                    1.05075007164441684324e-9
                )
            : Polynomial(
                r - 5,
                6.6579046435011037772,
                5.4637849111641143699,
                1.7848265399172913358,
                0.29656057182850489123,
                0.026532189526576123093,
                0.0012426609473880784386,
                2.71155556874348757815e-5,
                2.01033439929228813265e-7
            )
                / Polynomial(
                    r - 5,
                    1,
                    0.59983220655588793769,
                    0.13692988092273580531,
                    0.0148753612908506148525,
                    7.868691311456132591e-4,
                    1.8463183175100546818e-5,
                    1.4215117583164458887e-7,
                    2.04426310338993978564e-15
                );

    // Estrin's order, whose chain of dependent operations is less than half of Horner's.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Polynomial(
        double x,
        double c0,
        double c1,
        double c2,
        double c3,
        double c4,
        double c5,
        double c6,
        double c7
    )
    {
        double square = x * x;
        return c0
            + (c1 * x)
            + (square * (c2 + (c3 * x)))
            + (square * square * (c4 + (c5 * x) + (square * (c6 + (c7 * x)))));
    }
}
