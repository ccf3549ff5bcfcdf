using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>Fits that each leave out one fold of the points, which then shows how good the fit is.</summary>
/// <remarks>
/// Each fold chooses its own terms, since a fit looks too good at any point that helped to choose them. Only their
/// number is shared.
/// </remarks>
internal static class CrossFit
{
    /// <summary>
    /// Point i is withheld from the fit in place i modulo this. With many points, two places share a fit.
    /// </summary>
    public const int Places = 10;

    private const int FewPoints = 100;

    // A fit's time grows as its points times the square of its terms. At these limits it is about a second, unless
    // there are very many inputs.
    private const int MostTerms = 400;
    private const double MostEffort = 2e8;
    private const double MomentEffort = 6e7;
    private const double HastyEffort = 2.5e7;

    // Many inputs may each add too little to show as progress. A question's fit tries a term for each, and may
    // always have so many for each.
    private const int TermsOfAnInput = 2;

    // A round adds this share of the terms, and at least two.
    private const double Round = 0.25;

    // The search ends so many terms or one for each input, and half as many again, after the last one that gained
    // this share.
    private const int Patience = 8;
    private const double Progress = 0.03;

    // A fit is exact if it leaves this share of the variance over the square of its points. A moment's error allows for
    // one rare value, beside which the other share of the variance over the points is nothing.
    private const double Exact = 1e-6;
    private const double Negligible = 1e-3;

    public static int Folds(int points) => points > FewPoints ? Places / 2 : Math.Min(points, Places);

    public static IEnumerable<int> Withheld(int place, int points) =>
        Enumerable.Range(0, (points - place + Places - 1) / Places).Select(i => place + (i * Places));

    /// <summary>Each distinct fit, with the points that are withheld from it.</summary>
    public static IEnumerable<(Fold Fold, int[] Withheld)> Parts(Fold[] folds, int points) =>
        folds
            .Index()
            .GroupBy(place => place.Item, place => place.Index)
            .Select(same => (same.Key, same.SelectMany(place => Withheld(place, points)).ToArray()));

    /// <summary>The fit in each place. It takes at least two points.</summary>
    public static Fold[] Of(FitData data, int mostTerms = MostTerms)
    {
        // In units of the largest value no square overflows or vanishes.
        static double Unit(double[][] columns) =>
            columns.Select(column => Math.Abs(TensorPrimitives.MaxMagnitude(column))).Append(0).Max()
                is > 0
                    and var most
                ? most
                : 1;
        static double[][] In(double unit, double[][] columns) =>
            [.. columns.Select(column => Array.ConvertAll(column, value => value / unit))];

        (double unit, double other, int points) = (Unit(data.Values), Unit(data.Companions), data.Points.Count);
        var scaled = data with { Values = In(unit, data.Values), Companions = In(other, data.Companions) };
        int count = Folds(points);
        FoldFit[] fits =
        [
            .. Enumerable.Range(0, count).Select(fold => new FoldFit(scaled, point => point % count == fold)),
        ];
        TermSearch[] searches = [.. fits.Select(fit => new TermSearch(fit, data.Likely))];
        double Loss(int terms) => fits.Sum(fit => fit.Loss(terms));

        int inputs = data.IsForMoment ? 0 : data.Points.Families.Count;
        double effort =
            data.IsHasty ? HastyEffort
            : data.IsForMoment ? MomentEffort
            : MostEffort;
        int affordable = Math.Max((int)Math.Sqrt(effort / points), TermsOfAnInput * inputs);
        int most = Math.Min(Math.Min(mostTerms, affordable), (fits[0].Seen + 1) / 2);
        (int best, int lastGain, int tried) = (0, 0, 0);
        double enough = Loss(0) / points * (data.IsForMoment ? Negligible : Exact / points);
        while (tried < most && tried < Math.Max(Patience, inputs) + (1.5 * lastGain) && Loss(best) > enough)
        {
            int terms = Math.Min(most, tried + Math.Max(2, (int)(Round * tried)));
            Array.ForEach(searches, search => search.Grow(terms));
            while (tried < terms)
            {
                double loss = Loss(++tried);
                best = loss < Loss(best) ? tried : best;
                lastGain = loss < (1 - Progress) * Loss(lastGain) ? tried : lastGain;
            }
        }

        Fold[] folds =
        [
            .. fits.Select(fit => new Fold(
                [.. fit.Terms.Take(Math.Max(best, 1))],
                fit.Projector(best),
                fit.Slope(best) * unit / other,
                fit.Swing(best)
            )),
        ];
        return [.. Enumerable.Range(0, Places).Select(place => folds[place % count])];
    }

    /// <summary>A fit: the values are about a polynomial plus a slope times their companions.</summary>
    /// <param name="Terms">The polynomial's terms. The first is the constant.</param>
    /// <param name="Projector">For each term, the weight of every point's value in its coefficient.</param>
    /// <param name="Slope">The slope.</param>
    /// <param name="Swing">See <see cref="FoldFit.Swing"/>.</param>
    internal sealed record Fold(Monomial[] Terms, double[][] Projector, double Slope, double Swing)
    {
        /// <summary>The polynomial for some values, from which the companions' part has been taken.</summary>
        public Polynomial Through(double[] values)
        {
            // Equal values must give exactly that constant.
            double[] moved = Array.ConvertAll(values, value => value - values[0]);
            double[] coefficients = Array.ConvertAll(Projector, row => OrderedSum.Dot(row, moved));
            coefficients[0] += values[0];
            return new(Terms, coefficients);
        }
    }
}
