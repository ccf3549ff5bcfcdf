namespace HpMlmc.Galerkin.Simd;

/// <summary>Hands out zeroed vectors from large blocks, in order. They live as long as the arena.</summary>
internal sealed unsafe class Arena(int width)
{
    private const int FirstBlock = 1 << 13, LargestBlock = 1 << 20;

    private readonly List<AlignedBuffer> _blocks = [new(FirstBlock)];
    private int _used;

    /// <summary>The doubles in a vector.</summary>
    public int Width => width;

    public double* Take(int vectors)
    {
        if (_used + vectors * width > _blocks[^1].Length)
        {
            _blocks.Add(new(Math.Max(vectors * width, Math.Min(2 * _blocks[^1].Length, LargestBlock))));
            _used = 0;
        }

        _used += vectors * width;
        return _blocks[^1].Start + _used - vectors * width;
    }

    /// <summary>Vectors whose lanes are filled from equally long lists.</summary>
    public double* Interleave(Func<int, List<double>> ofLane)
    {
        double* vectors = null;
        for (var lane = 0; lane < width; lane++)
        {
            var values = ofLane(lane);
            vectors = lane == 0 ? Take(values.Count) : vectors;
            for (var i = 0; i < values.Count; i++)
            {
                vectors[i * width + lane] = values[i];
            }
        }

        return vectors;
    }
}
