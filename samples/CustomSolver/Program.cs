using CustomSolver;
using HpMlmc;
using HpMlmc.Samples;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

var inputs = new RandomInputs { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, 1) } };
var model = MlmcModel.Create(inputs, new EllipticSolver(), new Integral());
static string TrueError(MlmcResult result) => $"True error: {Math.Abs(result.Mean - 3.4171182):0.00e0}";

// The command adds flags, progress and files to one call:
//     await Mlmc.EstimateAsync(model, new() { Tolerance = 2e-2 });
const string About = "Estimates the integral of the solution of a random elliptic equation, with a solver of its own.";
var experiment = new Experiment("elliptic problem", model) { Remark = TrueError };
return await new EstimateCommand(About, defaultTolerance: 2e-2, _ => experiment).RunAsync(args);
