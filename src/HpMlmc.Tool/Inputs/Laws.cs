using HpMlmc.External;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tool.Inputs;

/// <summary>Reads the distribution of one number.</summary>
internal static class Laws
{
    public const string Key = "law";

    private const string Lower = "lower";
    private const string Upper = "upper";

    // A truncation is mostly there to trim a tail. One that keeps less than this has probably got a wrong number.
    private const double LeastUsualShare = 0.1;

    // For these laws the ends are parameters. Any other law is truncated at them.
    private static readonly Dictionary<string, Func<Section, IUnivariateDistribution>> Bounded = new()
    {
        ["uniform"] = law => Between(law, (lower, upper) => new ContinuousUniform(lower, upper)),
        ["triangular"] = law => Between(law, (lower, upper) => new Triangular(lower, upper, Mode(law, lower, upper))),
        ["beta"] = law =>
            Between(law, (lower, upper) =>
                new BetaScaled(law.Need("alpha").Positive(), law.Need("beta").Positive(), lower, upper - lower)
            ),
        ["integer"] = law =>
            Between(law, (_, _) =>
                new DiscreteUniform(law.Need(Lower).Count(int.MinValue), law.Need(Upper).Count(int.MinValue))
            ),
    };

    private static readonly Dictionary<string, Func<Section, IUnivariateDistribution>> Unbounded = new()
    {
        ["normal"] = ReadNormal,
        ["lognormal"] = law =>
            law.Need("mean", "log_mean") is { Key: "log_mean" } logMean
                ? new LogNormal(logMean.Number(), law.Need("log_deviation").Positive())
                : InputDistribution.LogNormalWithMean(law.Need("mean").Positive(), SpreadOf(law)),
        ["gumbel"] = law =>
            InputDistribution.GumbelWithMean(
                law.Need("mean").Number(),
                SpreadOf(law),
                law["of_minima"]?.Truth() ?? false
            ),
        ["weibull"] = law =>
            law.Need("mean", "shape") is { Key: "shape" } shape
                ? new Weibull(shape.Positive(), law.Need("scale").Positive())
                : InputDistribution.WeibullWithMean(law.Need("mean").Positive(), SpreadOf(law)),
        ["exponential"] = law => new Exponential(1 / law.Need("mean").Positive()),
        ["gamma"] = law => Gamma.WithShapeScale(law.Need("shape").Positive(), law.Need("scale").Positive()),
        ["rayleigh"] = law => new Rayleigh(law.Need("scale").Positive()),
        ["student"] = law => new StudentT(
            law.Need("location").Number(),
            law.Need("scale").Positive(),
            law.Need("freedom").Positive()
        ),
        ["poisson"] = law => new Poisson(law.Need("mean").Positive()),
        ["bernoulli"] = law => new Bernoulli(Probability(law)),
        ["binomial"] = law => new Binomial(Probability(law), law.Need("trials").Count()),
        ["categorical"] = law => new Categorical(law.Need("weights").List(weight => weight.Positive())),
        ["measured"] = ReadMeasured,
        ["quantile"] = ReadQuantileFunction,
    };

    public static IEnumerable<string> Names => Bounded.Keys.Concat(Unbounded.Keys);

    public static IUnivariateDistribution Read(Section table)
    {
        string name = table.Need(Key).Choice(Names);
        if (Bounded.TryGetValue(name, out var read))
        {
            return read(table);
        }

        var law = Unbounded[name](table);
        var (lower, upper) = (table[Lower], table[Upper]);
        if ((lower ?? upper) is not { } end)
        {
            return law;
        }

        (double from, double to) = (
            lower?.Number() ?? double.NegativeInfinity,
            upper?.Number() ?? double.PositiveInfinity
        );
        var truncated = InputDistribution.Truncated(law, from, to);
        double below = lower is null ? 0 : law.CumulativeDistribution(Math.BitDecrement(from));
        if ((upper is null ? 1 : law.CumulativeDistribution(to)) - below < LeastUsualShare)
        {
            end.Warn($"'{Lower}' and '{Upper}' cut off over {1 - LeastUsualShare:0%} of this law.");
        }

        return truncated;
    }

    /// <summary>Reads a column of the CSV file that a table names.</summary>
    public static double[] Column(Section table, string? column)
    {
        string path = table.Need("file").ExistingPath();
        char? mark = table["decimal_mark"]?.Choice(new Dictionary<string, char> { ["."] = '.', [","] = ',' });
        return Measurements.ReadCsvWithGaps(path, table["gaps"]?.OneOrMany(gap => gap.Text()) ?? [], column, mark);
    }

    private static IUnivariateDistribution Between(Section law, Func<double, double, IUnivariateDistribution> make)
    {
        double lower = law.Need(Lower).Number();
        return make(
            lower,
            law.Need(Upper).Number($"a number above '{Lower}', which is {lower}", upper => upper > lower)
        );
    }

    private static double Mode(Section law, double lower, double upper) =>
        law.Need("mode").Number($"a number from {lower} to {upper}", mode => mode >= lower && mode <= upper);

    private static double Probability(Section law) =>
        law.Need("probability").Number("a number between 0 and 1", p => p is > 0 and < 1);

    private static Normal ReadNormal(Section law)
    {
        var (mean, spread) = (law.Need("mean").Number(), SpreadEntry(law));
        return spread.Key != "cov" ? new(mean, spread.Positive())
            : mean != 0 ? new(mean, Cov(spread) * Math.Abs(mean))
            : throw spread.Slip("With a mean of 0, 'cov' says nothing. Give the 'deviation'.");
    }

    private static Entry SpreadEntry(Section law) => law.Need("deviation", "cov");

    private static Spread SpreadOf(Section law) =>
        SpreadEntry(law) is var spread && spread.Key == "cov"
            ? Spread.CoefficientOfVariation(Cov(spread))
            : Spread.StandardDeviation(spread.Positive());

    private static double Cov(Entry entry)
    {
        double cov = entry.Share();
        if (cov >= 1 && entry.Value is not string)
        {
            entry.Warn($"'cov' is {100 * cov}% of the mean. If {cov}% is meant, write \"{cov}%\".");
        }

        return cov;
    }

    private static InputDistribution ReadMeasured(Section law)
    {
        double[] values = law.Need("values", "file") is { Key: "values" } listed
            ? listed.Numbers()
            : Column(law, law["column"]?.Text());
        return law["interpolate"]?.Truth() == true
            ? InputDistribution.Interpolated(values)
            : InputDistribution.Resampled(values);
    }

    private static InputDistribution ReadQuantileFunction(Section law)
    {
        var formula = new Formula(law.Need("formula").Text());
        return InputDistribution.FromQuantileFunction(p => formula.Evaluate(new InputSample(("p", p)), [])[0]);
    }
}
