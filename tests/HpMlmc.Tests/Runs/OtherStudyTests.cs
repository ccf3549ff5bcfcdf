using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace HpMlmc.Tests;

/// <summary>A refusal names the one thing that differs, as the user wrote it.</summary>
public class OtherStudyTests : ScratchFixture
{
    private static IEnumerable<TestCaseData> Changes()
    {
        static TestCaseData Case(string told, Action<RandomInputs, double> add) =>
            new TestCaseData(add, told).SetArgDisplayNames(told);
        static IEnumerable<Normal> Normals(int count, double last) =>
            Enumerable.Range(1, count).Select(i => new Normal(i, i == count ? last : 1));
        static double[,] Decaying(int size, double ratio) =>
            CreateMatrix.Dense(size, size, (i, j) => Math.Pow(ratio, Math.Abs(i - j))).ToArray();

        yield return Case("'x' is Normal(3, 1) there and Normal(3, 2) here", (all, k) =>
            all.Add("x", new Normal(3, k))
        );
        yield return Case("'x' is 9 x Normal(3, 1) there and 9 x Normal(3, 2) here", (all, k) =>
            all.Add("x", new Normal(3, k), 9)
        );
        yield return Case("'x' is LogNormal(3, 0.1) there and LogNormal(3, 0.2) here", (all, k) =>
            all.Add("x", new LogNormal(3, 0.1 * k))
        );
        yield return Case(
            "'x' is LogNormal.WithMeanVariance(210, 100) there and LogNormal.WithMeanVariance(210, 200) here",
            (all, k) => all.Add("x", LogNormal.WithMeanVariance(210, 100 * k))
        );
        yield return Case(
            "'x' is Normal.WithMeanVariance(0, 3) there and Normal.WithMeanVariance(0, 6) here",
            (all, k) => all.Add("x", Normal.WithMeanVariance(0, 3 * k))
        );
        yield return Case("'x' is Gamma.WithShapeScale(2, 3) there and Gamma.WithShapeScale(2, 6) here", (all, k) =>
            all.Add("x", Gamma.WithShapeScale(2, 3 * k))
        );
        yield return Case(
            "'x' is Gamma(2, 0.3333333333333333) there and Gamma(2, 0.33333333333333337) here",
            (all, k) => all.Add("x", new Gamma(2, k == 1 ? 1.0 / 3 : Math.BitIncrement(1.0 / 3)))
        );
        yield return Case("'x' has Normal(30, 1) there and Normal(30, 2) here at index 29", (all, k) =>
            all.Add("x", Normals(30, k))
        );
        yield return Case("'x' has Normal(0, 1) there and Normal(0, 2) here at index 1", (all, k) =>
            all.Add("x", [new Normal(), new Normal(0, k)])
        );
        yield return Case(
            "'x' has Truncated(Normal(0, 1), 1, 3) there and Truncated(Normal(0, 1), 2, 3) here at index 1",
            (all, k) => all.Add("x", [new Normal(), InputDistribution.Truncated(new Normal(), k, 3)])
        );
        yield return Case("'x' has other distributions", (all, k) => all.Add("x", Normals(300, k)));
        yield return Case("'x' has 30 values there and 60 here", (all, k) => all.Add("x", Normals(30 * (int)k, 1)));
        yield return Case("'x' has other values", (all, k) => all.Add("x", InputDistribution.Resampled([0, k, 3])));
        yield return Case("'x' has other values at index 1", (all, k) =>
            all.Add("x", [new Normal(), InputDistribution.Resampled([0, k, 3])])
        );
        yield return Case("'x' has other covariances", (all, k) =>
            all.Add("x", new CorrelatedNormals([0, 0], Decaying(2, 0.1 * k)))
        );
        yield return Case("'x' has the mean 1 there and 2 here at index 1", (all, k) =>
            all.Add("x", new CorrelatedNormals([0, k], Decaying(2, 0.1)))
        );
        yield return Case("'x' has other means or covariances", (all, k) =>
            all.Add("x", new CorrelatedNormals(new double[30], Decaying(30, 0.1 * k)))
        );
        yield return Case("'x' has the rank correlation 0.1 there and 0.2 here", (all, k) =>
            all.Add("x", new GaussianCopula([.. Normals(2, 1)], Decaying(2, 0.1 * k)))
        );
        yield return Case("'x' has Normal(2, 1) there and Normal(2, 2) here at index 1", (all, k) =>
            all.Add("x", new GaussianCopula([.. Normals(2, k)], Decaying(2, 0.1)))
        );
        yield return Case("'x' has other correlations", (all, k) =>
            all.Add("x", RandomField.LogNormal([0, 1], 0, (a, b) => a == b ? 1 : 0.1 * k))
        );
        yield return Case("'x' has other means and deviations", (all, k) =>
            all.Add("x", RandomField.Gaussian([0, 1], k, (a, b) => a == b ? 1 : 0))
        );
        yield return Case("'x1' is missing here, and the input 'x2' is new here", (all, k) =>
            all.Add($"x{k}", new Normal())
        );
    }

    [TestCaseSource(nameof(Changes))]
    public async Task ChangedInputIsNamedAlone(Action<RandomInputs, double> add, string told)
    {
        RandomInputs Inputs(double version)
        {
            var inputs = new RandomInputs { { "bystander", InputDistribution.Resampled([1, 2]) } };
            add(inputs, version);
            return inputs;
        }

        Assert.That(await RefusalAsync(Model(Inputs(1)), Model(Inputs(2))), Does.Contain($"study: the input {told}. "));
    }

    [Test]
    public async Task InputsInAnotherOrderAreToldSo() =>
        Assert.That(
            await RefusalAsync(
                Model(new() { { "a", new Normal() }, { "b", new Normal() } }),
                Model(new() { { "b", new Normal() }, { "a", new Normal() } })
            ),
            Does.Contain("another order, with 'a' there in the place of 'b' here")
        );

    [Test]
    public async Task QuantityOnOtherCoordinatesIsNamed()
    {
        static MlmcModel Curve(double end) =>
            MlmcModel.Create(
                Problems.Inputs,
                Problems.Solver,
                new Quantities<double>
                {
                    { "Q", value => value },
                    Quantity.Vector<double>("wall", QuantitySpace.Curve("x", [0, end], [1, 1]), value => [value, 0]),
                }
            );

        Assert.That(await RefusalAsync(Curve(1), Curve(2)), Does.Contain("study: the quantity 'wall' has another"));
    }

    private static MlmcModel Model(RandomInputs inputs) => MlmcModel.Create(inputs, (_, y) => y.Values[0]);

    private async Task<string> RefusalAsync(MlmcModel stored, MlmcModel asked)
    {
        var options = new MlmcOptions { PilotSamples = [2], RunDirectory = Scratch.Path };
        await Mlmc.EstimateAsync(stored, options);
        return (await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(asked, options))).Message;
    }
}
