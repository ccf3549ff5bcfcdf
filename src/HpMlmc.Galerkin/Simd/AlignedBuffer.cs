using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin.Simd;

/// <summary>Zeroed doubles that start on a cache line and never move. The garbage collector frees them with this object.</summary>
internal sealed unsafe class AlignedBuffer
{
    public const int CacheLine = 64;

    private readonly double[] _array;

    public AlignedBuffer(int length)
    {
        _array = GC.AllocateArray<double>(length + 2 * CacheLine / sizeof(double), pinned: true);
        Start = (double*)(((nint)Unsafe.AsPointer(ref _array[0]) + CacheLine - 1) & -CacheLine);
        Length = length;
    }

    public double* Start { get; }

    public int Length { get; }

    public Span<double> Span => new(Start, Length);
}
