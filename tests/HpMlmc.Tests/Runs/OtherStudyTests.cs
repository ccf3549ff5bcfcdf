using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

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

        yield return Case("'x' is Normal(3, 1) there and Normal(3, 2) here", (all, k) =>
            all.Add("x", new Normal(3, k))
        );
        yield return Case("'x' has Normal(30, 1) there where it has Normal(30, 2) here", (all, k) =>
            all.Add("x", Normals(30, k))
        );
        yield return Case("'x' has other values", (all, k) => all.Add("x", Normals(300, k)));
        yield return Case("'x' has another number of values", (all, k) => all.Add("x", Normals(30 * (int)k, 1)));
        yield return Case("'x' has other values", (all, k) => all.Add("x", InputDistribution.Resampled([0, k, 3])));
        yield return Case("'x' has other covariances", (all, k) => all.Add(
                "x",
                new CorrelatedNormals(
                    [0, 0],
                    new[,]
                    {
                        { 1, 0.1 * k },
                        { 0.1 * k, 1 },
                    }
                )
            ));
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
