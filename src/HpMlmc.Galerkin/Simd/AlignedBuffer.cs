using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin.Simd;

/// <summary>Zeroed vectors that start on a cache line and never move. They live as long as this object.</summary>
internal sealed unsafe class AlignedBuffer
{
    public const int CacheLine = 64;

    private readonly byte[] _array;

    public AlignedBuffer(VectorFormat format, int vectors)
    {
        _array = GC.AllocateArray<byte>(vectors * format.Bytes + 2 * CacheLine, pinned: true);
        Numbers = new((void*)(((nint)Unsafe.AsPointer(ref _array[0]) + CacheLine - 1) & -CacheLine), format);
        Vectors = vectors;
    }

    public Numbers Numbers { get; }

    public int Vectors { get; }
}
