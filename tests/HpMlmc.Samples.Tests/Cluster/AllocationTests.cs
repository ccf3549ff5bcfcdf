namespace HpMlmc.Samples.Tests;

/// <summary>External programs and MPI on the cluster, as arrays and inside one allocation.</summary>
public class AllocationTests : ClusterFixture
{
    [Test]
    public async Task ScriptGivesTheBitsOfTheSolverInTheProcess([Values] bool inAllocation)
    {
        string line =
            $"ExternalProgram --tolerance 0.8 --slurm{(inAllocation ? " --in-allocation" : " --task-cores 2")} --out";
        var command = Sample.Command(line, Run);
        (await Sample.RunAsync(inAllocation ? InAllocation(command) : command)).Succeeded();
        await AssertLocalBitsAsync("CustomSolver --tolerance 0.8");
    }

    [Test]
    public async Task SolvesFillBothNodesWithNoTripThroughTheQueue([Values] bool startedBySrun)
    {
        // No solve ends before four run at once.
        string program = Script(
            "solver",
            "echo $SLURMD_NODENAME >>nodes; until (($(wc -l <nodes) >= 4)); do sleep 0.1; done; echo $2"
        );
        Wrap("sbatch", "exit 1");
        var study = Study("on=allocation samples=8 solve-seconds=30", $"program={program}");
        study = startedBySrun ? Through(study, "srun", "--nodes=1", "--ntasks=1") : study;
        (await Sample.RunAsync(InAllocation(study))).Succeeded();
        Assert.That(
            File.ReadLines(Scratch["nodes"]).Take(4),
            Is.EquivalentTo(new[] { "node1", "node1", "node2", "node2" })
        );
    }

    [Test]
    public async Task TwoRanksRunAsALevel(
        [Values("slurm", "allocation")] string on,
        [Values("mpiexec,-n,2", "srun,--mpi=pmi2,-n,2")] string launcher
    )
    {
        // The sum over the ranks has the value of the script only if both ranks have met.
        File.WriteAllText(
            Scratch["sum.c"],
            """
            #include <mpi.h>
            #include <stdio.h>
            #include <stdlib.h>
            int main(int count, char **arguments) {
                int rank;
                double part = atof(arguments[2]), sum;
                MPI_Init(&count, &arguments);
                MPI_Comm_rank(MPI_COMM_WORLD, &rank);
                MPI_Reduce(&part, &sum, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
                if (rank == 0) printf("%.17g\n", sum);
                return MPI_Finalize();
            }
            """
        );
        await RequireMpiAsync();
        (await SlurmAsync("mpicc", "-o", Scratch["sum"], Scratch["sum.c"])).Succeeded();
        string script = Script("twice", "awk -v level=$1 -v a=$2 'BEGIN { printf \"%.17g\\n\", (level + 1) * a }'");
        var ending = await RunAsync(
            on,
            $"cores=2 samples=2,4 solve-seconds=60 launcher={launcher}",
            $"program={Scratch["sum"]}"
        );
        Assert.That(ending.Succeeded(), Is.EqualTo(await LocalAsync("samples=2,4", $"program={script}")));
    }

    [Test]
    public async Task StepsEndWithAKilledDriverAndTheRunGoesOnInTheSameAllocation()
    {
        string twice = Script(
            "twice",
            """
            "$@" &
            until [ -e gate.reached ]; do sleep 0.1; done
            kill -KILL $!
            while squeue --steps --noheader | grep -q .; do sleep 0.1; done
            touch gate
            "$@"
            """
        );
        var study = Through(Study("on=allocation samples=8 wait=0:5"), twice);
        Assert.That(
            (await Sample.RunAsync(InAllocation(study))).Succeeded(),
            Is.EqualTo(await LocalAsync("samples=8"))
        );
    }

    [Test]
    public async Task OutsideAnAllocationItIsRefused() =>
        Assert.That(
            (await Sample.RunAsync("CustomSolver --slurm --in-allocation --out", Run)).Error,
            Does.Contain("no allocation")
        );
}
