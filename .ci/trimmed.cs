// check-packages puts this after a package's example. It stores and resumes a run, fills a template and draws a report.
var storedInputs = new RandomInputs { { "x", new Normal(0, 1) } };
var storedModel = MlmcModel.Create(
    storedInputs,
    new RevisedSolver(),
    new Quantities<double> { { "x", value => value } }
);
var storedOptions = new MlmcOptions { PilotSamples = [100, 50], Statistics = [Statistic.Quantile(0.9)] };
var longer = storedOptions with { PilotSamples = [200, 100] };
await Mlmc.EstimateAsync(storedModel, storedOptions with { RunDirectory = "stored" });
await Mlmc.EstimateAsync(storedModel, longer with { RunDirectory = "stored" });
var (resumed, direct) = (Mlmc.Open("stored"), await Mlmc.EstimateAsync(storedModel, longer));
if (resumed.Mean != direct.Mean || resumed.Statistics[0].Value != direct.Statistics[0].Value)
{
    throw new InvalidDataException($"The resumed run differs:\n{resumed}\n{direct}");
}

var echo = new ExternalProgram("echo", "{{ (2 * x) | math.abs }}") { Levels = [new()] };
var twoSamples = new MlmcOptions { PilotSamples = [2] };
var echoed = await Mlmc.EstimateAsync(echo.Model(storedInputs, output => output.Number()), twoSamples);
var computed = await Mlmc.EstimateAsync(storedInputs, (_, y) => Math.Abs(2 * y["x"]), twoSamples);
if (echoed.Mean != computed.Mean)
{
    throw new InvalidDataException($"The template gives other values:\n{echoed}\n{computed}");
}

Report.WriteHtml(resumed, "report.html");

// A revision makes the run record which build it came from.
sealed class RevisedSolver : ILevelSolver<double>
{
    public int LevelCount => 2;

    public LevelInfo Describe(int level) => new() { Revision = "1" };

    public double Solve(int level, InputSample input, SolveContext context) => input["x"] * (1 + 1.0 / (4 << level));
}
