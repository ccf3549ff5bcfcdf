using System.Diagnostics;

namespace HpMlmc.Samples.Tests;

/// <summary>Runs on the cluster of .ci/slurm, which has two nodes, each of two cores and two GPUs.</summary>
[Category("Slurm"), NonParallelizable]
public abstract class ClusterFixture : StudyFixture
{
    // Never a cluster that merely happens to be there: these tests cancel jobs and drain nodes.
    private static bool HasCluster => Environment.GetEnvironmentVariable("HPMLMC_TEST_CLUSTER") == "1";

    [SetUp]
    public void RequireCluster()
    {
        if (!HasCluster)
        {
            throw OutsideTool.Missing(
                "a test cluster: run `.ci/slurm dotnet test --filter TestCategory=Slurm` as root"
            );
        }
    }

    [TearDown]
    public async Task LeaveClusterIdle()
    {
        if (HasCluster)
        {
            await SlurmAsync("scancel", "--me");
            await SlurmAsync("scontrol", "update", "PartitionName=test", "State=UP", "GraceTime=0");
            await SlurmAsync("scontrol", "update", "NodeName=node[1-2]", "State=RESUME");
            await EmptyQueueAsync();
        }
    }

    private protected static Task<Sample.Ending> SlurmAsync(string program, params string[] arguments) =>
        Sample.RunAsync(new ProcessStartInfo(program, arguments));

    protected static async Task RequireMpiAsync()
    {
        if ((await SlurmAsync("sh", "-c", "command -v mpicc")).ExitCode != 0)
        {
            throw OutsideTool.Missing("MPI");
        }
    }

    /// <summary>The ids of the jobs in a state, or of all that have not ended.</summary>
    protected static async Task<string[]> JobsAsync(string state, string named = "")
    {
        string[] filter = state == "all" ? [] : [$"--states={state}"];
        string queue = (await SlurmAsync("squeue", ["--noheader", "--array", "--format=%i %j", .. filter])).Succeeded();
        string[] lines = queue.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Where(line => line.Contains(named)).Select(line => line.Split(' ')[0])];
    }

    protected static Task EmptyQueueAsync() => Sample.WaitUntilAsync(async () => (await JobsAsync("all")).Length == 0);

    /// <summary>The same command, run on the first node of an allocation of the whole cluster.</summary>
    protected static ProcessStartInfo InAllocation(ProcessStartInfo start, params string[] options) =>
        Through(start, "salloc", ["--quiet", "--nodes=2", "--exclusive", .. options]);

    /// <summary>The test study's command, with "slurm" or "allocation" as its executor.</summary>
    protected ProcessStartInfo Command(string on, string settings, params string[] more) =>
        on == "allocation" ? InAllocation(Study($"on={on} {settings}", more)) : Study($"on={on} {settings}", more);

    private protected Task<Sample.Ending> RunAsync(string on, string settings, params string[] more) =>
        Sample.RunAsync(Command(on, settings, more));

    /// <summary>
    /// Puts a script before one of Slurm's commands, as a site does. It calls the command as <c>real</c>.
    /// </summary>
    protected void Wrap(string command, string body) =>
        Script(command, $"real() {{ PATH=${{PATH#*:}} {command} \"$@\"; }}\n{body}");
}
