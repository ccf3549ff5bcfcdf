using Airfoil;
using HpMlmc.Samples;

var stepping = new SteppingFlags { IsSteady = true };
var command = new EstimateCommand(
    "Estimates the drag, the lift and the pressure of an airfoil, for an uncertain Mach number, angle and thickness.",
    defaultTolerance: 5e-4,
    flags => new Experiment("airfoil", AirfoilModel.Create(stepping.Read(flags)))
    {
        // A sample takes seconds, so the warm-up is small.
        Configure = options => options with { WarmUp = [20, 5, 3] },
        Files =
        {
            ["pressure.csv"] = (result, path) => NumberTable.WriteCurve(path, result[AirfoilModel.Pressure], "x"),
        },
    }
)
{
    stepping.Scheme,
    stepping.Precision,
    stepping.Adapt,
    new SolveCommand(stepping),
};
return await command.RunAsync(args);
