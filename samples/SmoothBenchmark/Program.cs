using HpMlmc.Flow;
using HpMlmc.Samples;
using SmoothBenchmark;

var method = HierarchyFlag.Create();
var stepping = new SteppingFlags();
var command = new EstimateCommand(
    "Estimates the mean momentum of a wave of uncertain amplitude and frequency, and compares it with the closed form.",
    defaultTolerance: 2e-2,
    flags => Create(new SmoothModel(flags.GetValue(method), stepping.Read(flags)))
)
{
    method,
    stepping.Scheme,
    stepping.Precision,
    stepping.Adapt,
    new SolveCommand(stepping),
    new StudyCommand(stepping),
};
return await command.RunAsync(args);

static Experiment Create(SmoothModel smooth) =>
    new("smooth benchmark", smooth.Model)
    {
        Remark = result =>
            $"True error: {SmoothModel.TrueError(result):0.00e0} in the mean, and "
            + $"{SmoothModel.RelativeVarianceError(result):0.0%} in the variance",
        Files =
        {
            ["field.csv"] = (result, path) => NumberTable.WriteField(path, result.Quantities[0]),
            ["field.vtu"] = (result, path) => smooth.Solver.WriteVtu(path, result),
        },
    };
