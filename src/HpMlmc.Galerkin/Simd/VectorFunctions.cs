using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HpMlmc.Galerkin.Simd;

/// <summary>The operations that the runtime has no single method for, in each format.</summary>
internal static class VectorFunctions
{
    // Inlined, a power would make a kernel too long for the JIT to optimise.
    private const MethodImplOptions Called = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    public static Vector512<double> Permute(Vector512<double> x, Vector512<double> i) =>
        Vector512.ShuffleNative(x.AsSingle(), i.AsInt32()).AsDouble();

    public static Vector256<double> Permute(Vector256<double> x, Vector256<double> i) =>
        Vector256.ShuffleNative(x.AsSingle(), i.AsInt32()).AsDouble();

    public static Vector128<double> Permute(Vector128<double> x, Vector128<double> i) =>
        Vector128.ShuffleNative(x.AsSingle(), i.AsInt32()).AsDouble();

    public static Vector512<float> Permute(Vector512<float> x, Vector512<float> i) =>
        Vector512.ShuffleNative(x, i.AsInt32());

    public static Vector256<float> Permute(Vector256<float> x, Vector256<float> i) =>
        Vector256.ShuffleNative(x, i.AsInt32());

    public static Vector128<float> Permute(Vector128<float> x, Vector128<float> i) =>
        Vector128.ShuffleNative(x, i.AsInt32());

    [MethodImpl(Called)]
    public static Vector512<double> Pow(Vector512<double> x, Vector512<double> y) =>
        Vector512.Exp(y * Vector512.Log(x));

    [MethodImpl(Called)]
    public static Vector256<double> Pow(Vector256<double> x, Vector256<double> y) =>
        Vector256.Exp(y * Vector256.Log(x));

    [MethodImpl(Called)]
    public static Vector128<double> Pow(Vector128<double> x, Vector128<double> y) =>
        Vector128.Exp(y * Vector128.Log(x));

    [MethodImpl(Called)]
    public static Vector512<float> Pow(Vector512<float> x, Vector512<float> y) => Vector512.Exp(y * Vector512.Log(x));

    [MethodImpl(Called)]
    public static Vector256<float> Pow(Vector256<float> x, Vector256<float> y) => Vector256.Exp(y * Vector256.Log(x));

    [MethodImpl(Called)]
    public static Vector128<float> Pow(Vector128<float> x, Vector128<float> y) => Vector128.Exp(y * Vector128.Log(x));
}
