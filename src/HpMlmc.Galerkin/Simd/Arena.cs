using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin.Simd;

/// <summary>Hands out zeroed vectors from large blocks, in order. They live as long as the arena.</summary>
internal sealed unsafe class Arena(VectorFormat format)
{
    private const int FirstBlockBytes = 1 << 16,
        LargestBlockBytes = 1 << 23;

    private readonly List<AlignedBuffer> _blocks = [new(format, FirstBlockBytes / format.Bytes)];
    private int _used;

    public VectorFormat Format => format;

    /// <summary>The numbers in a vector.</summary>
    public int Width => format.Width;

    public Numbers Take(int vectors)
    {
        if (_used + vectors > _blocks[^1].Vectors)
        {
            int grown = Math.Min(2 * _blocks[^1].Vectors, LargestBlockBytes / format.Bytes);
            _blocks.Add(new(format, Math.Max(vectors, grown)));
            _used = 0;
        }

        _used += vectors;
        return _blocks[^1].Numbers.From(_used - vectors);
    }

    /// <summary>Room for the pointers that a kernel is given.</summary>
    public void** TakeFrame(int pointers) =>
        (void**)Take((pointers * nint.Size + format.Bytes - 1) / format.Bytes).Start;

    /// <summary>Vectors whose lanes are filled from equally long lists.</summary>
    public Numbers Interleave(Func<int, List<double>> ofLane) => Interleave(ofLane, Take);

    /// <summary>The same in a buffer that is used again and again, and replaced when it is too small.</summary>
    public Numbers Interleave(Func<int, List<double>> ofLane, ref AlignedBuffer? reused)
    {
        var buffer = reused;
        var vectors = Interleave(ofLane, count =>
            (buffer?.Vectors >= count ? buffer : buffer = new(format, count)).Numbers
        );
        reused = buffer;
        return vectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Numbers Interleave(Func<int, List<double>> ofLane, Func<int, Numbers> room)
    {
        Numbers vectors = default;
        for (int lane = 0; lane < Width; lane++)
        {
            var values = ofLane(lane);
            vectors = lane == 0 ? room(values.Count) : vectors;
            for (int i = 0; i < values.Count; i++)
            {
                vectors[i * Width + lane] = values[i];
            }
        }

        return vectors;
    }
}
