using MathNet.Numerics;
using static HpMlmc.Tests.Studies;

namespace HpMlmc.Tests;

/// <summary>The elliptic problem after the deviation of z has grown by a tenth.</summary>
public class SavingTests
{
    private const double Deviation = 1.1;
    private const double Threshold = 12;
    private const double MeanTolerance = 0.05;
    private const double IndexTolerance = 0.02;
    private const double ProbabilityTolerance = 5e-3;

    [Test]
    public Task EarlierRunHalvesTheSolves([Values] bool asksForMean) => CompareAsync(asksForMean, seeds: 2);

    [Test, Explicit, Category("Slow")]
    public async Task EarlierRunHalvesTheSolvesAndIsAsHonest([Values] bool asksForMean) =>
        Assert.That(await CompareAsync(asksForMean, seeds: 100), Is.AtLeast(0.9));

    /// <summary>The first-order indices, the total ones and the probability, by quadrature of Q = z²·g(a).</summary>
    private static double[] Exact()
    {
        static double Mean(Func<double, double> ofG) =>
            Integrate.GaussLegendre(a => ofG(EllipticProblem.Solve(12, a, 1)), 0, 1, 16);
        (double squared, double square) = (Math.Pow(Mean(g => g), 2), Mean(g => g * g));
        (double ofA, double ofZ) = (
            (square - squared) / ((3 * square) - squared),
            2 * squared / ((3 * square) - squared)
        );
        return [ofA, ofZ, 1 - ofZ, 1 - ofA, Mean(g => SpecialFunctions.Erfc(Math.Sqrt(Threshold / g / 2) / Deviation))];
    }

    /// <summary>Gives the least share of the runs on earlier solves in which an interval held the truth.</summary>
    private static async Task<double> CompareAsync(bool asksForMean, int seeds)
    {
        var options = asksForMean
            ? Auto with
            {
                Tolerance = MeanTolerance,
            }
            : Auto with
            {
                Statistics =
                [
                    Statistic.SobolIndices(IndexTolerance),
                    Statistic.ProbabilityAbove(Threshold, ProbabilityTolerance),
                ],
            };
        double[] exact = asksForMean ? [Deviation * Deviation * EllipticProblem.Mean] : Exact();
        double[] tolerances = asksForMean
            ? [MeanTolerance]
            : [.. Enumerable.Repeat(IndexTolerance, 4), ProbabilityTolerance];
        var runs = await Trials.RunAsync(seeds, async seed =>
        {
            using var old = new ScratchDirectory();
            await Problems.EstimateAsync(Problems.Solve, options with { Seed = seed, RunDirectory = old.Path });
            async Task<Run> RunAsync(params string[] earlier)
            {
                var own = options with { Seed = seed, EarlierSolves = earlier };
                (var result, int solves) = await CountAsync(Inputs(Deviation), Problems.Solve, own);
                Assert.That((result.Converged, result.Notes()), Is.EqualTo((true, "")));
                return new(
                    solves,
                    result.TotalWork,
                    asksForMean
                        ? [(result.Mean, result.Interval.Contains(exact[0]))]
                        : [.. result.Statistics.Select((one, i) => (one.Value, one.Interval.Contains(exact[i])))]
                );
            }

            return (Fresh: await RunAsync(), Drawing: await RunAsync(old.Path));
        });
        (double Solves, double Rmse, double Covered) Judge(string name, Run[] all)
        {
            double solves = all.Average(run => run.Solves);
            double rmse = exact
                .Select((truth, i) => all.Rms(run => run.Figures[i].Value - truth) / tolerances[i])
                .Max();
            double covered = exact.Select((_, i) => all.Average(run => run.Figures[i].IsCovered ? 1.0 : 0)).Min();
            TestContext.Out.WriteLine(
                $"{name}: {solves:F0} solves, work {all.Average(run => run.Work):F0}, "
                    + $"RMSE {rmse:F2} tolerances, {covered:P0} covered"
            );
            return (solves, rmse, covered);
        }

        var fresh = Judge("fresh", [.. runs.Select(run => run.Fresh)]);
        var drawing = Judge("on earlier solves", [.. runs.Select(run => run.Drawing)]);
        Assert.That(drawing.Solves, Is.AtMost(fresh.Solves / 2));
        Assert.That(drawing.Rmse, Is.AtMost(1));
        return drawing.Covered;
    }

    private sealed record Run(int Solves, double Work, (double Value, bool IsCovered)[] Figures);
}
