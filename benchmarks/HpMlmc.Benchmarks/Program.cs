using System.CommandLine;
using BenchmarkDotNet.Running;
using HpMlmc.Benchmarks;
using HpMlmc.Samples;

var repeat = Flag.Integer("--repeat", "How often each side runs, in turn. Figures are medians.", 1, 1000, 5);
repeat.Recursive = true;
var executable = new Option<string>("--flexi")
{
    Description = "FLEXI's executable. {q} in the path stands for the degree, for builds with a fixed one.",
};
var parameters = new Option<string>("--case")
{
    Description = "FLEXI's parameter file of the smooth benchmark, with its meshes beside it.",
};

var root = new RootCommand("Measures HpMlmc. With --filter, it runs BenchmarkDotNet instead.")
{
    repeat,
    Make(
        "flexi",
        "Whole solves on one core, in turn with FLEXI's.",
        flags =>
            FlexiComparison.Run(
                flags.GetValue(executable) is { } path
                    ? new Flexi(
                        path,
                        flags.GetValue(parameters) ?? throw new ArgumentException("--flexi needs --case.")
                    )
                    : null,
                flags.GetValue(repeat)
            ),
        executable,
        parameters
    ),
    Make("sizes", "The time per node and stage on large and curved meshes.", flags =>
        MeshSizes.Run(flags.GetValue(repeat))
    ),
    Make("moving", "What moving the mesh adds to a solve.", flags => MovingMesh.Run(flags.GetValue(repeat))),
    Make("averaging", "What averages over time add to a solve.", flags => Averaging.Run(flags.GetValue(repeat))),
    Make("steps", "The Courant number up to which each Runge–Kutta scheme is stable.", _ => SchemeSteps.Run()),
    Make("threads", "Two threads against one.", flags => ThreadScaling.Run(flags.GetValue(repeat))),
    Make("overhead", "What an estimate spends outside time stepping, and on storage.", flags =>
        Overhead.Run(flags.GetValue(repeat))
    ),
    Make("estimator", "The estimator's own time and memory on a trivial model.", flags =>
        EstimatorCost.Run(flags.GetValue(repeat))
    ),
    Make("reading", "The time to read a Gmsh file, and one of ten times the size.", flags =>
        MeshReading.Run(flags.GetValue(repeat))
    ),
};
return args.Contains("--filter")
    ? BenchmarkSwitcher
        .FromAssembly(typeof(Program).Assembly)
        .Run(args)
        .Count(summary => summary.HasCriticalValidationErrors)
    : await root.RunAsync(args);

static Command Make(string name, string description, Action<ParseResult> run, params Option[] flags)
{
    var command = new Command(name, description);
    Array.ForEach(flags, command.Options.Add);
    command.SetAction(result =>
    {
        Console.WriteLine(Timing.Machine);
        run(result);
    });
    return command;
}
