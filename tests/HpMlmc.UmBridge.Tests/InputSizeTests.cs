using System.Text.Json.Nodes;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.UmBridge.Tests;

public class InputSizeTests
{
    [TestCase("[[1],[2],[4]]", 4, "[[1]] [[1,2]] [[1,2,3,4]]")]
    [TestCase("[[1,1],[2,1],[3,2]]", 5, "[[1],[4]] [[1,2],[4]] [[1,2,3],[4,5]]")]
    [TestCase("[[2],[0,1],[1,2]]", 4, "[[1,2]] [[],[3]] [[1],[3,4]]")]
    [TestCase("[[3],[1,2],[2,1]]", 3, "[[1,2,3]] [[1],[2,3]] [[1,2],[3]]")]
    public async Task AnEntryIsTheSameVariableOnEveryLevel(string sizes, int count, string expected) =>
        Assert.That(await SentAsync(sizes, count), Is.EqualTo(expected));

    [TestCase(3)]
    [TestCase(6)]
    public async Task WrongNumberOfInputsNamesTheRightOne(int count)
    {
        var failure = await Caught.Async<UmBridgeException>(() => SentAsync("[[1,1],[2,1],[3,2]]", count));
        Assert.That(failure.Message, Does.Contain("sizes [3, 2]").And.Contain($"has {count} random inputs"));
    }

    /// <summary>The input vectors that three levels receive for the values 1, 2 and so on.</summary>
    private static async Task<string> SentAsync(string sizes, int count)
    {
        List<string> sent = [];
        (int, string)? Answer(string endpoint, JsonNode request)
        {
            if (endpoint == "Evaluate")
            {
                sent.Add(request["input"].ToJsonString());
                return (200, """{"output": [[0, 1], [2]]}""");
            }

            return endpoint == "InputSizes"
                ? (200, $$"""{"inputSizes": {{JsonNode.Parse(sizes)[(int)request["config"]["level"]]}}}""")
                : null;
        }

        using var server = new ModelServer();
        server.Intercept = (endpoint, request) => Task.FromResult(Answer(endpoint, request));
        using var solver = await UmBridgeSolver.ConnectAsync(server.Options with { LevelCount = 3 });
        var inputs = new RandomInputs { { "y", new Normal(0, 1), count } };
        var input = inputs.FromValues([.. Enumerable.Range(1, count).Select(value => (double)value)]);
        for (int level = 0; level < solver.LevelCount; level++)
        {
            await solver.SolveAsync(level, input, new SolveContext());
        }

        return string.Join(' ', sent);
    }
}
