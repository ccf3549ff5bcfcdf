using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>A job in one stage. It holds all that a thread needs to start, so that a list of them reads fast.</summary>
/// <param name="Run">The job's work.</param>
/// <param name="Job">The job's index.</param>
/// <param name="Stage">The stage.</param>
/// <param name="NextBatch">The next batch whose volume terms the same thread computes.</param>
internal readonly record struct Turn(Action<Worker, Stage> Run, int Job, Stage Stage, ElementBatch? NextBatch)
{
    // About the size of the object of a batch.
    private const int BatchLines = 5;

    private readonly object? _batch = Run.Target;

    /// <summary>The turns of jobs that one thread runs in the given order.</summary>
    public static Turn[] Of(IEnumerable<(Job Job, Stage Stage)> order)
    {
        var jobs = order.ToArray();
        var turns = new Turn[jobs.Length];
        ElementBatch? next = null;
        for (int i = jobs.Length - 1; i >= 0; i--)
        {
            turns[i] = new(jobs[i].Job.Run, jobs[i].Job.Index, jobs[i].Stage, next);
            next = jobs[i].Job.Loads ?? next;
        }

        return turns;
    }

    /// <summary>Asks for the objects that the turn starts with, which on a large mesh have left the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch()
    {
        Prefetch(Run, 1);
        Prefetch(_batch, BatchLines);
    }

    // The object may move meanwhile, but a prefetch is only a hint, and any address is harmless.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch(object? target, int lines)
    {
        byte* address = (byte*)Unsafe.As<object?, nint>(ref target);
        for (int line = 0; Sse.IsSupported && line < lines; line++)
        {
            Sse.Prefetch0(address + line * AlignedBuffer.CacheLine);
        }
    }
}
