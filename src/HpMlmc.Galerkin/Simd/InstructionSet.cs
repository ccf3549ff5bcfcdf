using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Diagnostics.CodeAnalysis.DynamicallyAccessedMemberTypes;

namespace HpMlmc.Galerkin.Simd;

/// <summary>The runtime's intrinsics for one format of vector. This is all that differs between the formats.</summary>
internal sealed class InstructionSet
{
    private static readonly ConcurrentDictionary<VectorFormat, InstructionSet> Sets = new();

    private readonly Dictionary<Operation, MethodInfo[]> _calls;

    private InstructionSet(VectorFormat format)
    {
        var (functions, vector, fused) = format.Bits switch
        {
            512 => (typeof(Vector512), typeof(Vector512<>), Avx512F.IsSupported ? typeof(Avx512F) : null),
            256 => (typeof(Vector256), typeof(Vector256<>), Fma.IsSupported ? typeof(Fma) : null),
            128 => (typeof(Vector128), typeof(Vector128<>), Fma.IsSupported ? typeof(Fma) : null),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        var number = format.IsSingle ? typeof(float) : typeof(double);
        (Format, Vector) = (format, vector.MakeGenericType(number));
        _calls = Find(functions, vector, number, fused);
    }

    /// <summary>The vector registers, less the two that the JIT may need within an instruction.</summary>
    public static int Registers =>
        (Avx512F.IsSupported || RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? 32 : 16) - 2;

    /// <summary>Asks for the cache line at an address, or null where the processor cannot be asked.</summary>
    public static MethodInfo? Prefetch { get; } = Sse.IsSupported ? typeof(Sse).GetMethod(nameof(Sse.Prefetch1)) : null;

    public VectorFormat Format { get; }

    public Type Vector { get; }

    public static InstructionSet For(VectorFormat format) => Sets.GetOrAdd(format, key => new(key));

    /// <summary>The calls that leave the result on the stack, given the inputs.</summary>
    public MethodInfo[] Calls(Operation operation) => _calls[operation];

    [DynamicDependency(PublicMethods, typeof(Vector128))]
    [DynamicDependency(PublicMethods, typeof(Vector128<>))]
    [DynamicDependency(PublicMethods, typeof(Vector256))]
    [DynamicDependency(PublicMethods, typeof(Vector256<>))]
    [DynamicDependency(PublicMethods, typeof(Vector512))]
    [DynamicDependency(PublicMethods, typeof(Vector512<>))]
    [DynamicDependency(PublicMethods, typeof(Fma))]
    [DynamicDependency(PublicMethods, typeof(Avx512F))]
    [DynamicDependency(PublicMethods, typeof(VectorFunctions))]
    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = "The methods are kept, as listed above.")]
    [UnconditionalSuppressMessage("Trimming", "IL2060", Justification = "The methods are kept, as listed above.")]
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "The methods are kept, as listed above.")]
    private Dictionary<Operation, MethodInfo[]> Find(Type functions, Type vector, Type number, Type? fused)
    {
        var generic = vector.MakeGenericType(Type.MakeGenericMethodParameter(0));
        MethodInfo Generic(string name, int inputs) =>
            functions.GetMethod(name, 1, [.. Enumerable.Repeat(generic, inputs)])!.MakeGenericMethod(number);
        MethodInfo Plain(Type owner, string name, int inputs) =>
            owner.GetMethod(name, BindingFlags.Static | BindingFlags.Public, [.. Enumerable.Repeat(Vector, inputs)])!;

        var (negate, estimate) = (
            Generic(nameof(Vector512.Negate), 1),
            Plain(functions, nameof(Vector512.MultiplyAddEstimate), 3)
        );
        return new()
        {
            [Operation.Load] = [],
            [Operation.Store] = [],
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
            [Operation.Pow] = [Plain(typeof(VectorFunctions), nameof(VectorFunctions.Pow), 2)],
            [Operation.Permute] = [Plain(typeof(VectorFunctions), nameof(VectorFunctions.Permute), 2)],
            [Operation.MultiplyAdd] = [estimate],
            [Operation.MultiplySubtract] = fused is null ? [negate, estimate] : [Fused(nameof(Fma.MultiplySubtract))],
            [Operation.MultiplyAddNegated] = fused is null
                ? [negate, estimate, negate]
                : [Fused(nameof(Fma.MultiplyAddNegated))],
        };

        MethodInfo Fused(string name) => Plain(fused, fused == typeof(Fma) ? name : "Fused" + name, 3);
    }
}
