using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Samples;
using ShockTube;

var stepping = new SteppingFlags();
var command = new EstimateCommand(
    "Estimates the mean density in Sod's shock tube, for an uncertain diaphragm, and compares it with the exact one.",
    defaultTolerance: 2e-3,
    flags => Create(new TubeModel(stepping.Read(flags)))
)
{
    stepping.Scheme,
    stepping.Precision,
    new SolveCommand(stepping),
};
return await command.RunAsync(args);

static Experiment Create(TubeModel tube) =>
    new("shock tube", tube.Model)
    {
        Remark = result => $"True error: {TubeModel.TrueError(result.Quantities[0]):0.00e0} in the mean",
        Files =
        {
            ["field.csv"] = (result, path) =>
                NumberTable.WriteField(
                    path,
                    result.Quantities[0],
                    ("exactMean", TubeModel.ExactMeans(result.Quantities[0]))
                ),
            ["field.vtu"] = (result, path) => tube.Solver.WriteVtu(path, result),
        },
    };
