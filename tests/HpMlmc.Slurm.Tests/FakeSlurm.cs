using System.Text.RegularExpressions;
using HpMlmc.Jobs.Files;
using HpMlmc.Jobs.Worker;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm.Tests;

/// <summary>
/// Answers as Slurm's commands do, for the troubles that a test cluster cannot be made to have. Tasks run at each
/// squeue.
/// </summary>
internal sealed class FakeSlurm(MlmcModel model, MlmcOptions options)
{
    private const string Away = "slurm_load_jobs error: Unable to contact slurm controller (connect failure)";

    // Tasks run inside this fake's squeue, so they cannot ask it.
    private static readonly BatchScheduler Unasked = new(new(), (_, _, _, _) => Task.FromResult((1, "", "")));

    private int _calls;

    public List<FakeTask> Tasks { get; } = [new("1", 0, "someone's other job", null, [])];

    public int ArrayLimit { get; init; } = 1001;

    public int SubmitLimit { get; init; } = int.MaxValue;

    /// <summary>Whether the controller is away at the n-th call.</summary>
    public Func<int, bool> IsAway { get; init; } = _ => false;

    /// <summary>Answers a command in Slurm's place, or gives null to let it through.</summary>
    public Func<string, IReadOnlyList<string>, (int, string, string)?> Interfere { get; set; } = (_, _) => null;

    /// <summary>Whether sbatch takes the job, and then times out.</summary>
    public bool LosesReplies { get; init; }

    /// <summary>The state in which a task ends with no work done, or null to run it.</summary>
    public Func<FakeTask, string> Fate { get; set; } = _ => null;

    /// <summary>Changes a task, or its files, as it ends.</summary>
    public Action<FakeTask> AfterRunning { get; set; } = _ => { };

    /// <summary>For how many calls a task's file stays hidden.</summary>
    public int FileLag { get; init; }

    public IEnumerable<FakeTask> Own => Tasks.Where(task => task.Submission is not null);

    public MlmcOptions Options(SlurmOptions slurm = null) =>
        options with
        {
            Executor = new SlurmExecutor(
                (slurm ?? new()) with
                {
                    PollInterval = TimeSpan.FromMilliseconds(1),
                },
                RunAsync
            ),
        };

    private async Task<(int, string, string)> RunAsync(
        string program,
        IReadOnlyList<string> arguments,
        string input,
        CancellationToken cancellation
    )
    {
        if (Interfere(program, arguments) is { } answer)
        {
            return answer;
        }

        if (IsAway(++_calls))
        {
            return (1, "", Away);
        }

        switch (program)
        {
            case "scontrol":
                return (0, $"MaxArraySize            = {ArrayLimit}\n", "");
            case "scancel":
                Tasks
                    .Where(task => task.IsNamedBy(arguments) && task.State == "PENDING")
                    .ToList()
                    .ForEach(task => task.State = "CANCELLED");
                return (0, "", "");
            case "sbatch":
                return Submit(arguments, input);
            default:
                foreach (var task in Own)
                {
                    await AdvanceAsync(task);
                }

                return (
                    0,
                    string.Concat(
                        Tasks.Select(task => $"{task.Id}|{task.Index}|{task.State}|{task.Reason}|{task.Name}\n")
                    ),
                    ""
                );
        }
    }

    private (int, string, string) Submit(IReadOnlyList<string> arguments, string script)
    {
        string Value(string option) =>
            arguments.LastOrDefault(argument => argument.StartsWith(option))?[option.Length..];
        int count = int.Parse(Value("--array=0-") ?? "0") + 1;
        if (Value("--array=") is not null && count > ArrayLimit)
        {
            return (1, "", "sbatch: error: Invalid array");
        }

        if (Own.Count(task => task.State == "PENDING") + count > SubmitLimit)
        {
            return (
                1,
                "",
                "sbatch: error: QOSMaxSubmitJobPerUserLimit\n"
                    + "sbatch: error: Batch job submission failed: Job violates accounting/QOS policy"
            );
        }

        string id = $"{Tasks.Count + 1}";
        var submission = Regex.Match(script, "SUBMISSION='(.+)'") is { Success: true } match
            ? new Submission(match.Groups[1].Value)
            : null;
        Tasks.AddRange(
            Enumerable
                .Range(0, count)
                .Select(index => new FakeTask(id, index, Value("--job-name="), submission, arguments))
        );
        return LosesReplies
            ? (1, "", "sbatch: error: Socket timed out on send/recv operation")
            : (0, $"{id};cluster\n", "");
    }

    private async Task AdvanceAsync(FakeTask task)
    {
        string file = task.Submission.Samples(task.Index);
        if (task.State == "PENDING" && Fate(task) is var fate && fate != "PENDING")
        {
            File.WriteAllText(task.Submission.Log(task.Index), "libsolver.so: not found\n");
            task.State = fate ?? "COMPLETED";
            try
            {
                await (
                    fate is null
                        ? TaskWorker.RunAsync(
                            new(model, options, Designs.DesignRegistry.For),
                            Unasked,
                            task.Submission,
                            task.Index,
                            false,
                            default
                        )
                        : Task.CompletedTask
                );
            }
            catch (MlmcException)
            {
                task.State = "FAILED";
            }

            AfterRunning(task);
            if (FileLag > 0)
            {
                File.Move(file, file + ".hidden");
                task.ShownAt = _calls + FileLag;
            }
        }
        else if (task.ShownAt <= _calls)
        {
            File.Move(file + ".hidden", file);
            task.ShownAt = null;
        }
    }

    internal sealed record FakeTask(
        string Id,
        int Index,
        string Name,
        Submission Submission,
        IReadOnlyList<string> Arguments
    )
    {
        public string State { get; set; } = "PENDING";

        public string Reason { get; set; } = "None";

        public int? ShownAt { get; set; }

        public bool IsNamedBy(IEnumerable<string> ids) =>
            ids.Any(id => Regex.IsMatch(id, $@"^{Id}(_\[.*\b{Index}\b.*\])?$"));
    }
}
