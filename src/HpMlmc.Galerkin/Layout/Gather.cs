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
    private readonly double** _frame;

    public Gather(Arena arena, int nodes, int components, LaneSource[] lanes)
    {
        var sources = lanes.Select(lane => (lane.Array, lane.Reversed)).Distinct().OrderBy(source => source.Reversed).ToList();
        FirstSource = (double*)sources[0].Array;
        if (sources is [(_, false)] && lanes.Index().All(lane => lane.Item.Lane == lane.Index))
        {
            return;
        }

        var width = arena.Width;
        _kernel = new GatherKernel(width, nodes, components, sources.Count, sources.Count(source => source.Reversed)).Compile();
        var pattern = (long*)arena.Take(2 * sources.Count);
        _frame = (double**)arena.Take((GatherKernel.FirstSource + sources.Count + width - 1) / width);
        _frame[GatherKernel.Pattern] = (double*)pattern;
        for (var lane = 0; lane < width; lane++)
        {
            var source = sources.IndexOf((lanes[lane].Array, lanes[lane].Reversed));
            long half = 2 * lanes[lane].Lane;
            pattern[2 * source * width + lane] = half | ((half + 1) << 32);
            pattern[(2 * source + 1) * width + lane] = -1;
            _frame[GatherKernel.FirstSource + source] = (double*)lanes[lane].Array;
        }
    }

    public double* FirstSource { get; }

    /// <summary>The data, either where it lies or in <paramref name="spare"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Fetch(double* spare)
    {
        if (_kernel is null)
        {
            return FirstSource;
        }

        _frame[GatherKernel.Target] = spare;
        _kernel.Run(_frame);
        return spare;
    }
}
