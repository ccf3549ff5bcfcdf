using HpMlmc.Samples;
using OpenCavity;

var method = HierarchyFlag.Create();
var stepping = new SteppingFlags { SuitsMultirate = true };
var levels = Flag.Integer(
    "--levels",
    "Use at most the first so many levels. It takes three to bound the bias.",
    1,
    CavityModel.Levels,
    2
);
var endTime = Flag.Number(
    "--end-time",
    $"The end T. The probe is sampled from 0.4{Symbols.Or("·", "*")}T on.",
    "from 0.5 to 100000",
    t => t is >= 0.5 and <= 1e5,
    CavityFlow.DefaultEndTime
);
endTime.Recursive = true;

var command = new EstimateCommand(
    "Estimates the pressure spectrum above an open cavity, for an uncertain boundary layer and Mach number.",
    defaultTolerance: 2e-3,
    flags => new Experiment(
        "open cavity",
        CavityModel.Create(flags.GetValue(method), new CavityFlow(flags.GetValue(endTime)), stepping.Read(flags))
    )
    {
        // A sample takes from seconds to an hour, so the warm-up is small.
        Configure = options => options with { MaxLevels = flags.GetValue(levels), WarmUp = [10, 4, 3] },
        Files =
        {
            ["spectrum.csv"] = (result, path) => NumberTable.WriteCurve(path, result.Quantities[0], "frequency"),
        },
    }
)
{
    method,
    levels,
    endTime,
    stepping.Scheme,
    stepping.Precision,
    stepping.Adapt,
    new SolveCommand(endTime, stepping),
};
return await command.RunAsync(args);
