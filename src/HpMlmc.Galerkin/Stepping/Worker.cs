using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>One thread's scratch memory, and what it found in the current step.</summary>
internal sealed unsafe class Worker
{
    private readonly Arena _arena;
    private readonly Numbers _spares;
    private readonly int _spareVectors;
    private (int Stage, int Job) _failedAt;
    private ExceptionDispatchInfo? _failure;

    public Worker(int nodesPerLine, VectorFormat format)
    {
        _arena = new(format);
        Arrays = _arena.TakeFrame(Frame.Length);
        Arrays[Frame.Scratch] = _arena.Take(nodesPerLine * nodesPerLine * Frame.ScratchComponents).Start;
        Totals = _arena.Take(Frame.TotalCount);
        Arrays[Frame.Totals] = Totals.Start;
        _spares = _arena.Take(4 * Frame.SideComponents * nodesPerLine);
        _spareVectors = Frame.SideComponents * nodesPerLine;
    }

    /// <summary>The frame that kernels are given.</summary>
    public void** Arrays { get; }

    /// <summary>See <see cref="Frame.Totals"/>.</summary>
    public Numbers Totals { get; }

    /// <summary>The largest convective sum, which limits the next step, and an element that has it.</summary>
    public (double Sum, int Element) Convective { get; set; }

    public (double Sum, int Element) Viscous { get; set; }

    /// <summary>Throws the failure that comes first in the step, which is the same on any number of threads.</summary>
    public static void ThrowIfFailed(List<Worker> workers)
    {
        Worker? first = null;
        foreach (var worker in workers)
        {
            first =
                worker._failure is not null && (first is null || worker._failedAt.CompareTo(first._failedAt) < 0)
                    ? worker
                    : first;
        }

        first?._failure!.Throw();
    }

    /// <summary>Room for the data of one of four faces.</summary>
    public void* Spare(int index) => _spares.From(index * _spareVectors).Start;

    public void Reset() => (Convective, Viscous, _failure) = (default, default, null);

    /// <summary>Runs jobs, and keeps a failure for later, since the other threads wait for this one.</summary>
    /// <remarks>
    /// This and the jobs skip tiered compilation, which on a busy core would leave them unoptimised for seconds.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Turn[] turns)
    {
        for (int turn = 0; turn < turns.Length; turn++)
        {
            var (run, job, stage) = (turns[turn].Run, turns[turn].Job, turns[turn].Stage);
            if (stage.Skips(job) || (_failure is not null && (stage.Index, job).CompareTo(_failedAt) > 0))
            {
                continue;
            }

            Turn.PrefetchAfter(turns, turn);
            try
            {
                Arrays[Frame.Parameters] = stage.Parameters.Start;
                Arrays[Frame.Upcoming] = turns[turn].Upcoming;
                run(this, stage);
            }
            catch (Exception failure)
            {
                (_failure, _failedAt) = (ExceptionDispatchInfo.Capture(failure), (stage.Index, job));
            }
        }
    }
}
