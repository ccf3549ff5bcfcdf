using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Layout;

/// <summary>Where one lane's face data lies: in a lane of an array that is laid out as [component][node].</summary>
internal readonly record struct LaneSource(nint Array, int Lane, bool Reversed = false);

/// <summary>Brings face data into the lanes of a batch. Where it lies that way already, nothing is copied.</summary>
internal readonly unsafe struct Gather
{
    private readonly Kernel? _kernel;
    private readonly void** _frame;
    private readonly void* _firstSource;

    public Gather(Arena arena, int nodes, int components, LaneSource[] lanes)
    {
        var sources = lanes
            .Select(lane => (lane.Array, lane.Reversed))
            .Distinct()
            .OrderBy(source => source.Reversed)
            .ToList();
        _firstSource = (void*)sources[0].Array;
        Memory = [.. sources.Select(source => new Region(source.Array, nodes * components * arena.Format.Bytes))];
        if (sources is [(_, false)] && lanes.Index().All(lane => lane.Item.Lane == lane.Index))
        {
            return;
        }

        int reversed = sources.Count(source => source.Reversed);
        _kernel = new GatherKernel(arena.Format, nodes, components, sources.Count, reversed).Compile();
        var pattern = arena.Take(2 * sources.Count);
        _frame = arena.TakeFrame(GatherKernel.FirstSource + sources.Count);
        Memory = [.. Memory, pattern.First(2 * sources.Count + 1)];
        _frame[GatherKernel.Pattern] = pattern.Start;
        for (int lane = 0; lane < arena.Width; lane++)
        {
            int source = sources.IndexOf((lanes[lane].Array, lanes[lane].Reversed));
            pattern.From(2 * source).SetSource(lane, lanes[lane].Lane);
            pattern.From(2 * source + 1).SetTrue(lane);
            _frame[GatherKernel.FirstSource + source] = (void*)lanes[lane].Array;
        }
    }

    /// <summary>What it reads.</summary>
    public Region[] Memory { get; }

    /// <summary>The data, either where it lies or in <paramref name="spare"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void* Fetch(void* spare)
    {
        if (_kernel is null)
        {
            return _firstSource;
        }

        _frame[GatherKernel.Target] = spare;
        _kernel.Run(_frame);
        return spare;
    }
}
