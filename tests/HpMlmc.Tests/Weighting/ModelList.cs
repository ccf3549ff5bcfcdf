using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Weighting;

/// <summary>Models of which the last has a known mean, each with its work in solves of the last.</summary>
internal sealed record ModelList(
    RandomInputs Inputs,
    Func<int, InputSample, double> Solve,
    double[] Work,
    double Mean,
    double Tolerance
)
{
    /// <summary>
    /// The short column of Peherstorfer, Willcox and Gunzburger, "Optimal model management for multifidelity Monte
    /// Carlo estimation" (2016). Its two cheapest models are off by factors of millions.
    /// </summary>
    public static ModelList ShortColumn { get; } =
        new(
            new()
            {
                { "b", new ContinuousUniform(5, 15) },
                { "t", new ContinuousUniform(15, 25) },
                { "P", new Normal(500, 100) },
                { "M", new Normal(2000, 400) },
                { "Y", new LogNormal(5, 0.5) },
            },
            Column,
            [1e-5, 1.778e-4, 3.162e-3, 0.05623, 1],
            0.9814136,
            1.50077e-4
        );

    /// <summary>A model of another scale and sign, and a useless one between it and the last.</summary>
    public static ModelList WrongScale { get; } =
        new(new() { { "z", new Normal(0, 1), 30 } }, Scaled, [0.002, 0.05, 1], Math.Sqrt(2 / Math.PI), 6.069e-3);

    public static ModelList Chain { get; } =
        new(new() { { "x", new ContinuousUniform(-3, 3), 20 } }, Chained, [0.01, 1], 1292.2, 4.061);

    /// <summary>The last correction is sin², three values of which often lie close together.</summary>
    public static ModelList ThreeSines { get; } =
        new(new() { { "x", new ContinuousUniform(-Math.PI, Math.PI), 3 } }, Sines, [0.001, 0.05, 1], 2.5, 0.0329);

    public static ModelList Switch { get; } =
        new(
            new() { { "on", new Bernoulli(0.01) }, { "z", new Normal(0, 1) } },
            (_, y) => 10 * y["on"] + 0.3 * y["z"],
            [1],
            0.1,
            0.02
        );

    public MlmcModel Model => MlmcModel.Create(Inputs, Solve);

    public static ModelList Named(string name) => (ModelList)typeof(ModelList).GetProperty(name).GetValue(null);

    public MlmcOptions Options(long seed = 0) =>
        new()
        {
            Tolerance = Tolerance,
            Sampling = SamplingMethod.Auto,
            MaxLevels = Work.Length,
            FinestLevelIsTruth = true,
            WorkPerLevel = level => Work[level],
            Seed = seed,
            Threads = 1,
        };

    private static double Column(int level, InputSample y)
    {
        (double b, double t, double moment, double yield) = (y["b"], y["t"], y["M"], y["Y"]);
        (double m, double k, double w) = level switch
        {
            0 => (1, 1 + moment, 1),
            1 => (1, 1 + moment, b),
            2 => (1, 1, b),
            3 => (3.8, 1 + (moment - 2000) / 4000, b),
            _ => (4, 1, b),
        };
        return 1 - m * moment / (b * t * t * yield) - Math.Pow(y["P"] * k / (w * t * yield), 2);
    }

    private static double Scaled(int level, InputSample y)
    {
        (double sum, double alternating) = (0, 0);
        for (int i = 0; i < y.Values.Length; i++)
        {
            (sum, alternating) = (sum + y.Values[i], alternating + (i % 2 == 0 ? y.Values[i] : -y.Values[i]));
        }

        (double s, double t) = (sum / Math.Sqrt(y.Values.Length), alternating / Math.Sqrt(y.Values.Length));
        return level switch
        {
            0 => 7 - 40 * Math.Abs(s),
            1 => Math.Pow(Math.Sin(5 * t), 2),
            _ => Math.Abs(s) + 0.1 * Math.Sin(3 * t),
        };
    }

    private static double Chained(int level, InputSample y)
    {
        var x = y.Values;
        (double f, double products) = (Math.Pow(x[0] - 1, 2), 0);
        for (int i = 1; i < x.Length; i++)
        {
            (f, products) = (f + Math.Pow(2 * x[i] * x[i] - x[i - 1], 2), products + x[i] * x[i - 1]);
        }

        return level == 0 ? 0.8 * f - 0.4 * products - 50 : f;
    }

    private static double Sines(int level, InputSample y)
    {
        var x = y.Values;
        double a = level switch
        {
            0 => 3,
            1 => 4.75,
            _ => 5,
        };
        double g = level == 0 ? 0.9 * x[2] * x[2] : 0.1 * Math.Pow(x[2], 4);
        return Math.Sin(x[0]) * (1 + g) + a * Math.Pow(Math.Sin(x[1]), 2);
    }
}
