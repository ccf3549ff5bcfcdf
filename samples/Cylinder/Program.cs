using Cylinder;
using HpMlmc.Flow;
using HpMlmc.Samples;

var stepping = new SteppingFlags { SuitsMultirate = true, IsMultirateByDefault = true };
var endTime = Flag.Number(
    "--end-time",
    "The end T. The flow is averaged over its second half.",
    "from 1 to 500",
    t => t is >= 1 and <= 500,
    CylinderFlow.DefaultEndTime
);
endTime.Recursive = true;
var command = new EstimateCommand(
    "Estimates a cylinder's Strouhal number, mean drag and mean velocity, for an uncertain Reynolds number.",
    defaultTolerance: 1.6e-3,
    flags => Create(new CylinderModel(stepping.Read(flags), flags.GetValue(endTime)))
)
{
    endTime,
    stepping.Scheme,
    stepping.Precision,
    stepping.Adapt,
    new SolveCommand(endTime, stepping),
};
return await command.RunAsync(args);

static Experiment Create(CylinderModel cylinder) =>
    new("cylinder", cylinder.Model)
    {
        // A sample takes seconds, so the warm-up is small.
        Configure = options => options with { WarmUp = [20, 5, 3] },
        Files =
        {
            ["field.csv"] = (result, path) => NumberTable.WriteField(path, result[CylinderModel.Velocity]),
            ["field.vtu"] = (result, path) => cylinder.Solver.WriteVtu(path, result),
        },
    };
