namespace HpMlmc.Galerkin.Simd;

/// <summary>What a loop asks the processor to bring into the cache. These are hints, and change no result.</summary>
internal sealed class Prefetches
{
    private readonly List<(Place First, int Vectors)> _ranges = [];

    /// <summary>Whether each pass asks for what the next pass will read and write.</summary>
    public bool ReadsAhead { get; set; }

    /// <summary>Asks for vectors that a later kernel needs, a few in each pass.</summary>
    public void Add(Place first, int vectors) => _ranges.Add((first, vectors));

    /// <summary>Writes the requests into the code of one pass.</summary>
    public void InsertInto(List<Instruction> code, int passes, VectorFormat format)
    {
        int vectorsPerLine = AlignedBuffer.CacheLine / format.Bytes;
        var nextPass = code.SelectMany(instruction => instruction.Sources.Append(instruction.Target))
            .Select(location => location.Place)
            .Where(place => ReadsAhead && place is { Array: >= 0, Index.Stride: not 0 })
            .DistinctBy(place => (place.Array, place.Index.Stride, place.Index.Offset / vectorsPerLine))
            .Select(place => place with { Index = place.Index + place.Index.Stride });
        Spread(code, [.. nextPass]);
        Spread(code, [.. LinesOfOnePass(passes, vectorsPerLine)]);
    }

    // In a burst they would wait for each other. Spread out, they hide behind the arithmetic.
    private static void Spread(List<Instruction> code, Place[] places)
    {
        int length = code.Count;
        for (int i = places.Length - 1; i >= 0; i--)
        {
            code.Insert(i * length / places.Length, new(Operation.Prefetch, new(null, places[i])));
        }
    }

    private IEnumerable<Place> LinesOfOnePass(int passes, int vectorsPerLine)
    {
        foreach (var (first, vectors) in _ranges)
        {
            int perPass = (vectors + passes - 1) / passes;
            for (int vector = 0; vector < perPass; vector += vectorsPerLine)
            {
                yield return first with
                {
                    Index = first.Index + new LoopIndex(vector, perPass),
                };
            }
        }
    }
}
