using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpMlmc.Galerkin.Simd;

/// <summary>The runtime's intrinsics for one vector width. This is all that differs between the widths.</summary>
internal sealed class InstructionSet
{
    private static readonly InstructionSet Wide = new(8, typeof(Vector512), typeof(Vector512<>), Avx512F.IsSupported ? typeof(Avx512F) : null);
    private static readonly InstructionSet Medium = new(4, typeof(Vector256), typeof(Vector256<>), Fma.IsSupported ? typeof(Fma) : null);
    private static readonly InstructionSet Narrow = new(2, typeof(Vector128), typeof(Vector128<>), Fma.IsSupported ? typeof(Fma) : null);

    private readonly Lazy<Dictionary<Operation, MethodInfo[]>> _calls;

    private InstructionSet(int width, Type functions, Type vector, Type? fused)
    {
        Width = width;
        Vector = vector.MakeGenericType(typeof(double));
        _calls = new(() => Find(functions, vector, fused));
    }

    /// <summary>The number of doubles in the widest vector that this processor runs fast.</summary>
    public static int NativeWidth => Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : 2;

    /// <summary>The vector registers, less the two that the JIT may need within an instruction.</summary>
    public static int Registers => (Avx512F.IsSupported || RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? 32 : 16) - 2;

    public int Width { get; }

    public Type Vector { get; }

    public static InstructionSet For(int width) => width switch
    {
        8 => Wide,
        4 => Medium,
        2 => Narrow,
        _ => throw new ArgumentOutOfRangeException(nameof(width)),
    };

    /// <summary>The calls that leave the result on the stack, given the inputs.</summary>
    public MethodInfo[] Calls(Operation operation) => _calls.Value[operation];

    private static Vector512<double> Permute(Vector512<double> x, Vector512<double> i) => Vector512.ShuffleNative(x.AsSingle(), i.AsInt32()).AsDouble();

    private static Vector256<double> Permute(Vector256<double> x, Vector256<double> i) => Vector256.ShuffleNative(x.AsSingle(), i.AsInt32()).AsDouble();

    private static Vector128<double> Permute(Vector128<double> x, Vector128<double> i) => Vector128.ShuffleNative(x.AsSingle(), i.AsInt32()).AsDouble();

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> Pow(Vector512<double> x, Vector512<double> y) => Vector512.Exp(y * Vector512.Log(x));

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector256<double> Pow(Vector256<double> x, Vector256<double> y) => Vector256.Exp(y * Vector256.Log(x));

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector128<double> Pow(Vector128<double> x, Vector128<double> y) => Vector128.Exp(y * Vector128.Log(x));

    private Dictionary<Operation, MethodInfo[]> Find(Type functions, Type vector, Type? fused)
    {
        var generic = vector.MakeGenericType(Type.MakeGenericMethodParameter(0));
        MethodInfo Generic(string name, int inputs) =>
            functions.GetMethod(name, 1, [.. Enumerable.Repeat(generic, inputs)])!.MakeGenericMethod(typeof(double));
        MethodInfo Plain(Type owner, string name, int inputs) =>
            owner.GetMethod(name, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic, [.. Enumerable.Repeat(Vector, inputs)])!;

        var (negate, estimate) = (Generic(nameof(Vector512.Negate), 1), Plain(functions, nameof(Vector512.MultiplyAddEstimate), 3));
        return new()
        {
            [Operation.Load] = [],
            [Operation.Store] = [],
            [Operation.Prefetch] = Sse.IsSupported ? [typeof(Sse).GetMethod(nameof(Sse.Prefetch1))!] : [],
            [Operation.Add] = [Plain(Vector, "op_Addition", 2)],
            [Operation.Subtract] = [Plain(Vector, "op_Subtraction", 2)],
            [Operation.Multiply] = [Plain(Vector, "op_Multiply", 2)],
            [Operation.Divide] = [Plain(Vector, "op_Division", 2)],
            [Operation.Negate] = [negate],
            [Operation.Abs] = [Generic(nameof(Vector512.Abs), 1)],
            [Operation.Sqrt] = [Generic(nameof(Vector512.Sqrt), 1)],
            [Operation.Min] = [Generic(nameof(Vector512.MinNative), 2)],
            [Operation.Max] = [Generic(nameof(Vector512.MaxNative), 2)],
            [Operation.LessThan] = [Generic(nameof(Vector512.LessThan), 2)],
            [Operation.Select] = [Generic(nameof(Vector512.ConditionalSelect), 3)],
            [Operation.Pow] = [Plain(typeof(InstructionSet), nameof(Pow), 2)],
            [Operation.Permute] = [Plain(typeof(InstructionSet), nameof(Permute), 2)],
            [Operation.MultiplyAdd] = [estimate],
            [Operation.MultiplySubtract] = fused is null ? [negate, estimate] : [Fused(nameof(Fma.MultiplySubtract))],
            [Operation.MultiplyAddNegated] = fused is null ? [negate, estimate, negate] : [Fused(nameof(Fma.MultiplyAddNegated))],
        };

        MethodInfo Fused(string name) => Plain(fused, fused == typeof(Fma) ? name : "Fused" + name, 3);
    }
}
