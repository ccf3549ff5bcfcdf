using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Layout;

/// <summary>Where one lane's face data lies: in a lane of an array that is laid out as [component][node].</summary>
internal readonly record struct LaneSource(nint Array, int Nodes, int Lane, bool Reversed = false);

/// <summary>Brings face data into the lanes of a batch. Where it lies that way already, nothing is copied.</summary>
internal readonly unsafe struct Gather
{
    private readonly Kernel _kernel;
    private readonly void** _frame;
    private readonly void* _firstSource;

    public Gather(Arena arena, int nodes, int components, LaneSource[] lanes)
    {
        var sources = lanes
            .Select(lane => (lane.Array, lane.Nodes, lane.Reversed))
            .Distinct()
            .OrderBy(source => (source.Nodes, source.Reversed))
            .ToList();
        _firstSource = (void*)sources[0].Array;
        Memory =
        [
            .. sources.Select(source => new Region(source.Array, source.Nodes * components * arena.Format.Bytes)),
        ];
        if (lanes.Index().All(lane => lane.Item == new LaneSource(sources[0].Array, nodes, lane.Index)))
        {
            return;
        }

        _kernel = new GatherKernel(
            arena.Format,
            nodes,
            components,
            [.. sources.Select(source => (source.Nodes, source.Reversed))]
        ).Compile();
        var pattern = arena.Take(2 * sources.Count);
        _frame = arena.TakeFrame(GatherKernel.FirstSource + sources.Count);
        Memory = [.. Memory, pattern.First(2 * sources.Count + 1)];
        _frame[GatherKernel.Pattern] = pattern.Start;
        for (int lane = 0; lane < arena.Width; lane++)
        {
            int source = sources.IndexOf((lanes[lane].Array, lanes[lane].Nodes, lanes[lane].Reversed));
            pattern.From(2 * source).SetSource(lane, lanes[lane].Lane);
            pattern.From(2 * source + 1).SetTrue(lane);

            // The first source of each size also has the lanes of the others, which are merged into it.
            pattern.From(2 * sources.FindIndex(other => other.Nodes == lanes[lane].Nodes) + 1).SetTrue(lane);
            _frame[GatherKernel.FirstSource + source] = (void*)lanes[lane].Array;
        }
    }

    /// <summary>What it reads.</summary>
    public Region[] Memory { get; }

    /// <summary>The data, either where it lies or in <paramref name="spare"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void* Fetch(void* spare)
    {
        if (_frame is null)
        {
            return _firstSource;
        }

        _frame[GatherKernel.Target] = spare;
        _kernel.Run(_frame);
        return spare;
    }
}
