using System.Diagnostics;

namespace HpMlmc.Samples.Tests;

/// <summary>The cores, the GPUs and the variables that solves really get on the cluster.</summary>
public class PlacementTests : ClusterFixture
{
    // The driver repeats a solve itself, to check the model.
    private const string OnlyInTasks = "[ -n \"$SLURMD_NODENAME\" ] || exec echo $2";

    // Each process of a solve notes where it runs.
    private const string Note = """
        cpus=$(sed -n 's/^Cpus_allowed_list:\s*//p' /proc/self/status)
        echo "$1 $2 $SLURMD_NODENAME $cpus ${CUDA_VISIBLE_DEVICES:-none}" >>places
        """;

    private const string Answer = "((${PMI_RANK:-$SLURM_PROCID} > 0)) || echo $2";

    [Test]
    public async Task EachRankHasACoreOfItsOwn([Values("mpiexec,-n,2", "mpiexec", "srun,-n,2")] string launcher)
    {
        await RequireMpiAsync();
        await SucceedsAsync(InAllocation(Solving($"on=steps samples=2,4 launcher={launcher}")));
        var solves = Places().Where(place => place.Level == 1).GroupBy(place => place.Input).ToList();
        Assert.That(solves, Has.Count.EqualTo(4));
        foreach (var ranks in solves)
        {
            Assert.That(ranks.Select(rank => rank.Cpus), Has.Exactly(2).Items.And.All.Match(@"^\d+$"));
            Assert.That(ranks.Select(rank => (rank.Node, rank.Cpus)), Is.Unique);
        }
    }

    // Here nothing binds a rank, but the two must not be squeezed onto one core.
    [TestCase("slurm", "mpiexec -n 2")]
    [TestCase("steps", "mpiexec -n 2")]
    [TestCase("steps", "mpiexec -launcher slurm -n 2")]
    [TestCase("steps", "srun -n 2")]
    public async Task RanksOfAWrapperScriptHaveTwoCores(string on, string launch)
    {
        await RequireMpiAsync();
        var study = Solving($"on={on} samples=2,2 launcher={Script("launch", $"exec {launch} \"$@\"")}");
        await SucceedsAsync(on == "steps" ? InAllocation(study) : study);
        var solves = Places().Where(place => place.Level == 1).GroupBy(place => place.Input);
        Assert.That(
            solves.Select(ranks => ranks.SelectMany(rank => rank.Cpus.Split('-', ',')).Distinct().Count()),
            Is.EqualTo(new[] { 2, 2 })
        );
    }

    [Test]
    public async Task TasksOfADriverThatSrunStartedDoNotShareOneCore()
    {
        var study = Through(Solving("on=steps samples=4", together: 4), "srun", "--nodes=1", "--ntasks=1");
        await SucceedsAsync(InAllocation(study));
        var nodes = Places().GroupBy(place => place.Node, place => place.Cpus.Split('-', ','));
        Assert.That(nodes.Select(masks => masks.SelectMany(cpus => cpus).Distinct().Count()), Is.All.EqualTo(2));
    }

    // From 23.11 on, Slurm gives a job and each step this variable. Its srun dies if the CPUs in it are not those of
    // SLURM_CPUS_PER_TASK. The wrapper gives it to the steps of an older Slurm.
    [Test]
    public async Task TaskInheritsNothingThatWouldMisleadItsOwnSrun([Values("steps", "slurm")] string on)
    {
        Wrap("srun", "env >>srun.env; export SLURM_TRES_PER_TASK=cpu=2; real \"$@\"");
        string[] stale =
        [
            "SLURM_TRES_PER_TASK=cpu=7",
            "SLURM_CPUS_PER_TASK=7",
            "SLURM_CPUS_PER_GPU=7",
            "SLURM_GPUS_PER_TASK=7",
            "SLURM_TRES_BIND=gres/gpu:per_task:7",
            "SLURM_MEM_BIND=mask_mem:7",
        ];
        string program = Script("solver", $"{OnlyInTasks}; env >>task.env; echo $2");
        var study = Through(Study($"on={on} cores=2 samples=2", $"program={program}"), "env", stale);
        await SucceedsAsync(on == "steps" ? InAllocation(study) : study);
        string[] seen = File.ReadAllLines(Scratch["task.env"]);
        Assert.That(seen, Has.Some.StartsWith("SLURM_JOB_ID="));
        Assert.That(Directory.GetFiles(Scratch.Path, "*.env").SelectMany(File.ReadLines).Intersect(stale), Is.Empty);
        if (on == "steps")
        {
            Assert.That(seen, Has.None.StartsWith("SLURM_TRES_PER_TASK").And.None.StartsWith("SLURM_CPU_BIND"));
        }
    }

    // No solve ends before four run at once, which takes every core and, if they ask, every GPU.
    [TestCase("--gres=gpu:2", "gpus=1")]
    [TestCase("--gpus=4", "gpus=1")]
    [TestCase("--gpus-per-node=2", "gpus=1")]
    [TestCase("--gpus-per-node=2", "gpus=1 coarse-launcher=srun,-n,1")]
    [TestCase("--gpus-per-node=2", "srun=--gpus=1")]
    [TestCase("--gres=gpu:2", "coarse-launcher=srun,-n,1,--gres=gpu:1")]
    [TestCase("", "gpus=1")]
    public async Task TasksSideBySideHaveAGpuEach(string allocation, string settings)
    {
        var study = Solving($"on={(allocation == "" ? "slurm" : "steps")} samples=4 {settings}", together: 4);
        await SucceedsAsync(allocation == "" ? study : InAllocation(study, allocation));
        Assert.That(
            Places().Take(4).Select(place => $"{place.Node} {place.Gpus}"),
            Is.EquivalentTo(new[] { "node1 0", "node1 1", "node2 0", "node2 1" })
        );
    }

    [TestCase("--gres=gpu:2", "")]
    [TestCase("--gpus=4", " coarse-launcher=srun,-n,1")]
    public async Task TasksThatAskForNoGpuTakeNone(string allocation, string settings)
    {
        await SucceedsAsync(InAllocation(Solving($"on=steps samples=4 gpus=0{settings}", together: 4), allocation));
        Assert.That(Places().Select(place => place.Gpus), Is.All.EqualTo("none"));
    }

    [TestCase("--gres=gpu:1", "", false)]
    [TestCase("--gpus-per-node=1", "", false)]
    [TestCase("--gpus=2", "", false)]
    [TestCase("--gpus=4", "", false)]
    [TestCase("--ntasks=4 --gpus-per-task=1", "", false)]
    [TestCase("--gres=gpu:1", " coarse-launcher=srun,-n,1", false)]
    [TestCase("--gres=gpu:1", "", true)]
    public async Task LevelThatStatesNothingGetsTheAllocationsGpus(string allocation, string settings, bool bySrun)
    {
        var study = Solving($"on=steps samples=2{settings}");
        study = bySrun ? Through(study, "srun", "--nodes=1", "--ntasks=1") : study;
        await SucceedsAsync(InAllocation(study, allocation.Split(' ')));
        Assert.That(Places().Select(place => place.Gpus), Is.Not.Empty.And.None.EqualTo("none"));
    }

    [TestCase("steps", "mpiexec,-n,2", 1)]
    [TestCase("steps", "mpiexec,-n,2", 2)]
    [TestCase("steps", "srun,-n,2", 1)]
    [TestCase("steps", "srun,-n,2", 2)]
    [TestCase("slurm", "mpiexec,-n,2", 1)]
    [TestCase("slurm", "srun,-n,2", 2)]
    public async Task RanksSeeTheGpusOfTheirTask(string on, string launcher, int gpus)
    {
        await RequireMpiAsync();
        var study = Solving($"on={on} samples=2,2 gpus=0,{gpus} launcher={launcher}");
        await SucceedsAsync(on == "steps" ? InAllocation(study, "--gres=gpu:2") : study);
        var solves = Places().Where(place => place.Level == 1).GroupBy(place => place.Input);
        Assert.That(
            solves.Select(ranks =>
                ranks.SelectMany(rank => rank.Gpus.Split(',').Select(gpu => (rank.Node, int.Parse(gpu)))).ToHashSet()
            ),
            Has.Exactly(2).Items.And.All.Count.EqualTo(gpus)
        );
    }

    // One task of level 1 takes the only GPU, and holds it until a task of level 0 has passed those that wait for it.
    [Test]
    public async Task TasksThatWaitForAGpuLetOthersPass()
    {
        string program = Script(
            "solver",
            "[ -n \"$CUDA_VISIBLE_DEVICES\" ] || touch passed; until [ -e passed ]; do sleep 0.1; done; echo $2"
        );
        Wrap("scontrol", "real \"$@\" | sed '/ Nodes=/c\\     Nodes=node1 CPU_IDs=0-1 Mem=0 GRES=gpu:1(IDX:0)'");
        var study = Study("on=steps samples=2,2 gpus=0,1 solve-seconds=30", $"program={program}");
        await SucceedsAsync(InAllocation(study, "--gres=gpu:2"));
    }

    [TestCase("gpus=3", false, "at most 2 and 2 on one node")]
    [TestCase("gpus=1", true, "Start the program directly")]
    public async Task GpusThatCannotBeHadAreRefused(string settings, bool startedBySrun, string remedy)
    {
        var study = Study($"on=steps samples=2 {settings}");
        study = startedBySrun ? Through(study, "srun", "--nodes=1", "--ntasks=1") : study;
        Assert.That((await Sample.RunAsync(InAllocation(study, "--gres=gpu:2"))).Error, Does.Contain(remedy));
    }

    private static async Task SucceedsAsync(ProcessStartInfo start) => (await Sample.RunAsync(start)).Succeeded();

    private ProcessStartInfo Solving(string settings, int together = 1)
    {
        string wait = $"until (($(wc -l <places) >= {together})); do sleep 0.1; done";
        string program = Script("solver", string.Join('\n', OnlyInTasks, Note, wait, Answer));
        return Study($"{settings} solve-seconds=30", $"program={program}");
    }

    private IEnumerable<(int Level, string Input, string Node, string Cpus, string Gpus)> Places() =>
        File.ReadLines(Scratch["places"])
            .Select(line => line.Split(' '))
            .Select(words => (int.Parse(words[0]), words[1], words[2], words[3], words[4]));
}
