using HpMlmc;
using HpMlmc.External;
using HpMlmc.Jobs;
using HpMlmc.Slurm;
using HpMlmc.Statistics;
using HpMlmc.TestStudy;
using MathNet.Numerics.Distributions;

// A small study for the tests of executors. Its arguments are settings, each as NAME=VALUE.
var settings = args.Select(argument => argument.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
string Setting(string name, string otherwise = "") => settings.GetValueOrDefault(name, otherwise);
string[] List(string name) => Setting(name).Split(',', StringSplitOptions.RemoveEmptyEntries);

var inputs = new RandomInputs { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, 1) } };
var model = settings.TryGetValue("program", out string program)
    ? new ExternalProgram(program, "{{ level }}", "{{ a }}", "{{ z }}")
    {
        Levels =
        [
            new() { Work = 2, Launcher = List("coarse-launcher") },
            new()
            {
                Work = 4,
                Cores = 2,
                Launcher = List("launcher"),
            },
        ],
    }.Model(inputs, output => output.Number())
    : MlmcModel.Create(inputs, new TroubledSolver(settings), Quantity.Scalar<double>("Q", value => value));

var (cores, detach, poll) = (
    int.Parse(Setting("cores", "1")),
    settings.ContainsKey("detach"),
    TimeSpan.FromSeconds(0.2)
);
SlurmResources Resources(int level) =>
    new()
    {
        Cores = cores,
        Gpus = List("gpus").ElementAtOrDefault(level) is { } gpus ? int.Parse(gpus) : null,
        SbatchOptions = List("sbatch"),
        SrunOptions = List("srun"),
    };
var options = new MlmcOptions
{
    PilotSamples = [.. List("samples").Select(long.Parse)],
    RunDirectory = Setting("out")
        .Replace("$PWD", Environment.GetEnvironmentVariable("PWD"))
        .Replace("$$", $"{Environment.ProcessId}"),
    MaxSkippedSamples = int.Parse(Setting("max-skipped", "0")),
    SamplesToSkip = [.. List("skip").Select(id => new SampleId { Level = id[0] - '0', Index = long.Parse(id[2..]) })],
    Overwrite = settings.ContainsKey("overwrite"),
    MaxSolveTime = _ => TimeSpan.FromSeconds(int.Parse(Setting("solve-seconds", "600"))),
    CancelOnSignal = true,
    Executor = Setting("on") switch
    {
        "lsf" => new JobExecutor(
            new Lsf(),
            new()
            {
                Cores = _ => cores,
                Detach = detach,
                PollInterval = poll,
            }
        ),
        "slurm" => new SlurmExecutor(
            new()
            {
                Resources = Resources,
                MaxAttempts = int.Parse(Setting("attempts", "3")),
                Patience = TimeSpan.FromSeconds(int.Parse(Setting("patience", "600"))),
                Detach = detach,
                PollInterval = poll,
            }
        ),
        "steps" => new SlurmExecutor(new() { InAllocation = true, Resources = Resources }),
        _ => null,
    },
};
options = Setting("on") switch
{
    "manual" => ExecutorSnippets.OnLsf(options),
    "allocation" => ExecutorSnippets.Inside(options),
    _ => options,
};

int exitCode = 0;
try
{
    if (settings.ContainsKey("values"))
    {
        return await FieldStudy.RunAsync(settings, inputs, options);
    }

    if (Setting("on") == "tutorial")
    {
        await ExecutorSnippets.TutorialAsync(model, options);
        return 0;
    }

    var result = await Mlmc.EstimateAsync(model, options);
    Console.WriteLine(
        result.StopReason == StopReason.Running
            ? result.Message
            : FormattableString.Invariant(
                $"{result.StopReason} {result.Mean:R} {result.StatisticalError:R} {result.TotalWork}"
            )
    );
    if (settings.ContainsKey("costly"))
    {
        Console.WriteLine(string.Join(' ', result.Warnings.Select(warning => warning.Kind)));
    }
}
catch (MlmcException failure)
{
    Console.Error.WriteLine(failure.Message);
    exitCode = 1;
}

// No task may come this far.
if (settings.TryGetValue("rest", out string rest))
{
    File.AppendAllText(rest, "ran\n");
}

return exitCode;
