namespace HpMlmc.Galerkin.Simd;

/// <summary>
/// A vector in memory: an index into one of the arrays that a kernel is given, or into one of its own two.
/// </summary>
internal readonly record struct Place(int Array, LoopIndex Index)
{
    public const int Constants = -1;
    public const int Spills = -2;
}

/// <summary>The index <c>Offset + Stride·i</c>, where i counts the passes of the enclosing loop.</summary>
internal readonly record struct LoopIndex(int Offset, int Stride)
{
    public static implicit operator LoopIndex(int offset) => new(offset, 0);

    public static LoopIndex operator +(LoopIndex a, LoopIndex b) => new(a.Offset + b.Offset, a.Stride + b.Stride);

    public static LoopIndex operator *(LoopIndex a, int factor) => new(a.Offset * factor, a.Stride * factor);
}
