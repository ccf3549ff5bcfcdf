using System.Runtime.Intrinsics;

namespace HpMlmc.Galerkin.Simd;

/// <summary>The size of a vector, and whether its lanes hold floats or doubles.</summary>
internal readonly record struct VectorFormat(int Bits, bool IsSingle)
{
    // The product of so small a float and a rounding error is not yet subnormal, which would be slow.
    private const double LeastSingleConstant = 1e-20;

    /// <summary>The size of the widest vector that this processor runs fast.</summary>
    public static int NativeBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    public int Bytes => Bits >> 3;

    public int NumberBytes => IsSingle ? sizeof(float) : sizeof(double);

    /// <summary>The number of lanes.</summary>
    public int Width => IsSingle ? Bytes / sizeof(float) : Bytes / sizeof(double);

    /// <summary>A formula's constant. One that stands for "tiny" or "huge" never becomes zero or infinite.</summary>
    public double Constant(double value) =>
        IsSingle && value != 0
            ? Math.CopySign(Math.Clamp(Math.Abs(value), LeastSingleConstant, float.MaxValue), value)
            : value;
}
