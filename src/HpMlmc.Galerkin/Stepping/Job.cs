using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>The work on one batch in one part of a stage, and the jobs that it must follow.</summary>
/// <param name="run">The work.</param>
/// <param name="home">The batch of elements whose thread does it.</param>
internal sealed class Job(Action<Worker, Stage> run, int home)
{
    public Action<Worker, Stage> Run { get; } = run;

    /// <summary>The larger arrays that it reads or writes in a stage.</summary>
    public Func<Stage, IEnumerable<Region>> Memory { get; init; } = _ => [];

    /// <summary>Their degree, and those of its kernels that prefetch.</summary>
    public (int Degree, StagePart[] Kernels) Parts { get; init; } = (0, []);

    /// <summary>The elements whose rates it adds to.</summary>
    public required int[] Served { get; init; }

    public int Home => home;

    /// <summary>Its place in the list of all jobs, in which each comes after those that it follows.</summary>
    public int Index { get; set; }

    /// <summary>Jobs of the same stage.</summary>
    public Job[] After { get; set; } = [];

    /// <summary>Jobs of the stage before.</summary>
    public Job[] AfterPrevious { get; set; } = [];
}
