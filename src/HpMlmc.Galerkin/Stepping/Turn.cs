using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>A job in one stage. It holds all that a thread needs to start, so that a list of them reads fast.</summary>
internal readonly unsafe struct Turn
{
    // The kernels push a job's delegate, batch and list of chunks out of the cache. So these are prefetched this many
    // turns ahead, and the turn that points to them twice as many.
    private const int Lead = 4;

    // About the size of the object of a batch, and of the part of the list that a job reads.
    private const int BatchLines = 5,
        ListLines = 4;

    private readonly object? _batch;
    private readonly nint[] _chunks;
    private readonly int _firstChunk;

    private Turn(Job job, Stage stage, nint[] chunks, int firstChunk) =>
        (Run, Job, Stage, _batch, _chunks, _firstChunk) = (
            job.Run,
            job.Index,
            stage,
            job.Run.Target,
            chunks,
            firstChunk
        );

    public Action<Worker, Stage> Run { get; }

    /// <summary>The job's index.</summary>
    public int Job { get; }

    public Stage Stage { get; }

    /// <summary>See <see cref="Frame.Upcoming"/>.</summary>
    public void* Upcoming => (nint*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_chunks)) + _firstChunk;

    /// <summary>The turns of jobs that one thread runs in the given order.</summary>
    public static Turn[] Of(IEnumerable<(Job Job, Stage Stage)> order, KernelShape shape)
    {
        var jobs = order.ToArray();
        var (chunks, starts) = PrefetchPlan.Of(jobs, shape);
        return [.. jobs.Zip(starts, (one, start) => new Turn(one.Job, one.Stage, chunks, start))];
    }

    /// <summary>Asks for what the turns soon after the present one start with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchAfter(Turn[] turns, int present)
    {
        if (present + 2 * Lead < turns.Length)
        {
            ref readonly var soon = ref turns[present + Lead];
            Prefetch(Unsafe.AsPointer(ref turns[present + 2 * Lead]), 1);
            Prefetch(AddressOf(soon.Run), 1);
            Prefetch(AddressOf(soon._batch), BatchLines);
            Prefetch(soon.Upcoming, ListLines);
        }
    }

    // The object may move meanwhile, but a prefetch is only a hint, and any address is harmless.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void* AddressOf(object? target) => (void*)Unsafe.As<object?, nint>(ref target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(void* address, int lines)
    {
        for (int line = 0; Sse.IsSupported && line < lines; line++)
        {
            Sse.Prefetch0((byte*)address + line * AlignedBuffer.CacheLine);
        }
    }
}
