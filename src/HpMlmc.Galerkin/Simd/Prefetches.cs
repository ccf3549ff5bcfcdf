namespace HpMlmc.Galerkin.Simd;

/// <summary>What a loop asks the processor to bring into the cache. These are hints, and change no result.</summary>
/// <param name="Array">The array of the frame that lists the addresses of chunks of memory.</param>
/// <param name="First">The first entry of that list to ask for.</param>
/// <param name="Chunks">How many to ask for. Each pass takes as many, so the loop may read some entries more.</param>
internal readonly record struct Prefetches(int Array, int First, int Chunks)
{
    /// <summary>Smaller chunks would make the lists long, and larger ones fetch much that is not needed.</summary>
    public const int ChunkBytes = 1024;
}
