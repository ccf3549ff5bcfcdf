using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>Finds the degrees that reach an estimated error for the least work.</summary>
/// <remarks>
/// The elements' errors add, as their effects on a quantity do. The work is that of a stage times the stages, and the
/// element with the shortest step sets those. So each of several bounds on the step is tried. Within one, every element
/// takes the degree whose error plus a common price times its work is least, and the price is the highest that still
/// reaches the error.
/// </remarks>
internal sealed class DegreeChoice
{
    /// <summary>No estimate has come near so many.</summary>
    public const int MostLevels = 16;

    private const int Highest = Discretization.MaxDegree;

    // Only even degrees are given. With all of them the regions are thin, and passing faces between those costs more
    // than the nodes that are saved.
    private const int Stride = 2;

    // Level 0 may have this many times the estimated error of the start. Beyond the pilots' degree the estimate is a
    // guess, so the factor counts again for each of the next two degrees.
    private const double Leeway = 1.26;
    private const int GuessedDegrees = 2;

    // The estimate may overlook an element that matters. So each time the error has fallen by this factor, the lowest
    // degree rises too, and the levels' differences then show such an element.
    private const double Trust = 0.02;

    // The bounds on the step lie this factor apart.
    private const double BoundStep = 1.04;

    // An element's faces take about as long as so many further rows of nodes.
    private const int FaceRows = 5;

    // The solver takes up to so many elements of one degree at once. Spare places are filled if that moves few others.
    private const int Lanes = 16;
    private const double FewElements = 0.05;

    // The price is found to about 1% among these powers of two.
    private const int PriceRange = 128,
        Halvings = 14;

    private readonly Mesh _mesh;
    private readonly (double Error, int Degree) _first;
    private readonly bool _isMultirate;

    // Both are [element][degree].
    private readonly double[][] _errors;
    private readonly double[][] _paces;

    /// <param name="start">The discretization whose error counts as 1.</param>
    /// <param name="survey">The pilots' findings.</param>
    /// <param name="weights">See <see cref="Focus.Weights"/>. Each list of them counts equally.</param>
    /// <param name="isSteady">
    /// Whether each element takes its own steps, whose number then grows with the degree.
    /// </param>
    public DegreeChoice(Discretization start, PilotSurvey survey, double[][] weights, bool isSteady)
    {
        (_mesh, _isMultirate) = (start.Mesh, start.SchemeFor(isSteady).IsMultirate);
        _first = (
            Math.Pow(Leeway, 1 + Math.Clamp(start.Degree - survey.Degree, 0, GuessedDegrees)),
            Even(start.Degree)
        );
        double[][] Table(Func<int, int, double> entry) =>
            [
                .. start.Degrees.Select(
                    (_, element) => Enumerable.Range(0, Highest + 1).Select(degree => entry(element, degree)).ToArray()
                ),
            ];
        double[] totals = Array.ConvertAll(weights, own =>
            start
                .Degrees.Select(
                    (degree, element) => own[element] * Math.Max(survey.Error(element, degree), survey.Rounding)
                )
                .Sum()
        );
        _errors = Table(
            (element, degree) =>
                survey.Error(element, degree) * weights.Zip(totals, (own, total) => own[element] / total).Average()
        );
        _paces = Table((element, degree) => isSteady ? degree + 1 : survey.Pace(element, degree));
    }

    /// <summary>
    /// Levels from one as accurate as the start on, each with some share of the error of the one before.
    /// </summary>
    public IEnumerable<int[]> Levels(IEnumerable<int> least, double factor)
    {
        int[] degrees = [.. least.Select(Even)];

        // Higher degrees at a corner must not pay for a poor level 0 everywhere else, so it has none above the start's.
        for (
            var (level, error) = (1, _first.Error);
            Cheapest(degrees, level > 1 ? Highest : _first.Degree, error) is { } next;
            level++
        )
        {
            yield return next;
            if ((error = factor * Error(next)) == 0)
            {
                break;
            }

            int lowest = Math.Min(Highest, Stride * (1 + (int)(level * Math.Log(factor) / Math.Log(Trust))));
            degrees = Array.ConvertAll(next, degree => Math.Max(degree, lowest));
        }
    }

    private static int Even(int degree) => Math.Max(Stride, (degree + Stride - 1) / Stride * Stride);

    /// <summary>An element's work in one step of some pace.</summary>
    private double Cost(int element, int degree, double pace) =>
        (degree + 1)
        * (degree + 1 + FaceRows)
        * (_isMultirate ? PairedStages.Needed(_paces[element][degree] / pace) : 1);

    private double Error(int[] degrees) => degrees.Select((degree, element) => _errors[element][degree]).Sum();

    private double Pace(int[] degrees) => degrees.Select((degree, element) => _paces[element][degree]).Max();

    private double Work(int[] degrees) => Work(degrees, Pace(degrees));

    private double Work(int[] degrees, double pace) =>
        pace * degrees.Select((degree, element) => Cost(element, degree, pace)).Sum();

    /// <summary>The cheapest degrees at or above some others that reach an error, or null.</summary>
    private int[]? Cheapest(int[] least, int highest, double error)
    {
        var (best, tried, greatest) = ((int[]?)null, Array.Empty<int>(), _paces.Max(paces => paces[highest]));
        for (double bound = Pace(least); bound < BoundStep * greatest; bound *= BoundStep)
        {
            int[] most = Array.ConvertAll(_paces, paces =>
                Array.FindLastIndex(paces, highest, pace => pace <= bound) / Stride * Stride
            );
            if (best is not null && Work(least, bound) > BoundStep * Work(best))
            {
                break;
            }

            if (!most.SequenceEqual(tried) && Error(tried = most) <= error)
            {
                int[] found = Filled(AtHighestPrice(least, most, error, bound), most);
                best = best is null || Work(found) < Work(best) ? found : best;
            }
        }

        return best;
    }

    private int[] AtHighestPrice(int[] least, int[] most, double error, double pace)
    {
        var (best, power) = (most, -PriceRange / 2.0);
        for (int halving = 2; halving <= Halvings; halving++)
        {
            int[] degrees = Smoothed(At(double.Exp2(power), least, most, pace), most);
            bool reaches = Error(degrees) <= error;
            (best, power) = (
                reaches ? degrees : best,
                power + Math.ScaleB(reaches ? PriceRange : -PriceRange, -halving)
            );
        }

        return best;
    }

    private int[] At(double price, int[] least, int[] most, double pace)
    {
        int[] degrees = [.. least];
        for (int element = 0; element < degrees.Length; element++)
        {
            double Loss(int degree) => _errors[element][degree] + price * Cost(element, degree, pace);
            for (int degree = least[element] + Stride; degree <= most[element]; degree += Stride)
            {
                degrees[element] = Loss(degree) < Loss(degrees[element]) ? degree : degrees[element];
            }
        }

        return degrees;
    }

    // The pilots cannot show what a far poorer neighbour would do to an element, so none is more than a stride below.
    private int[] Smoothed(int[] degrees, int[] most)
    {
        for (int degree = Highest; degree > Stride; degree -= Stride)
        {
            for (int element = 0; element < degrees.Length; element++)
            {
                for (int side = 0; degrees[element] == degree && side < 4; side++)
                {
                    if (_mesh.Link(element, side).Element is >= 0 and var other)
                    {
                        degrees[other] = Math.Max(degrees[other], Math.Min(degree - Stride, most[other]));
                    }
                }
            }
        }

        return degrees;
    }

    private int[] Filled(int[] found, int[] most)
    {
        int[] degrees = [.. found];
        bool Fits(int element, int degree) =>
            Enumerable
                .Range(0, 4)
                .Select(side => _mesh.Link(element, side))
                .All(link => link.IsBoundary || degrees[link.Element] >= degree - Stride);
        for (int degree = Highest; degree > Stride; degree -= Stride)
        {
            int spare = (Lanes - degrees.Count(degree) % Lanes) % Lanes;
            var raised = Enumerable
                .Range(0, degrees.Length)
                .Where(element =>
                    degrees[element] == degree - Stride && degree <= most[element] && Fits(element, degree)
                )
                .OrderByDescending(element => _errors[element][degrees[element]])
                .Take(spare <= FewElements * degrees.Length ? spare : 0);
            raised.ToList().ForEach(element => degrees[element] = degree);
        }

        return degrees;
    }
}
