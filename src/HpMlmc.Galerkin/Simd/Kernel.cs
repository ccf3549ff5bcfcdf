using System.Reflection.Emit;

namespace HpMlmc.Galerkin.Simd;

/// <summary>
/// Formulas compiled to vector code for one format. It checks no bounds, and may run on many threads at once.
/// </summary>
/// <remarks>
/// A batch's data pushes objects out of the nearest cache. This is a struct, so that a run follows one reference fewer.
/// </remarks>
internal readonly unsafe struct Kernel
{
    private readonly Body _body;
    private readonly void* _firstConstant;

    /// <summary>
    /// Compiles what <paramref name="record"/> writes. Profilers and the JIT's listings show the name.
    /// </summary>
    public Kernel(string name, VectorFormat format, Action<KernelBuilder> record)
    {
        var builder = new KernelBuilder();
        record(builder);
        List<(int Count, List<Instruction> Code, Prefetches Prefetches)> loops = [];
        int spillSlots = 0;
        foreach (var loop in builder.Loops)
        {
            var work = Optimizer.ShareEqualValues(loop.Work, builder.Constants);
            var (ahead, body, slots) = loop.Count > 1 ? Optimizer.HoistInvariants(work) : ([], work, 0);
            Add(1, ahead, slots, default);
            Add(loop.Count, body, slots, loop.Prefetches);
        }

        Type[] parameters = [typeof(object), typeof(void**), typeof(void*)];
        var method = new DynamicMethod(name, null, parameters, typeof(Kernel)) { InitLocals = false };
        var emitter = new Emitter(method.GetILGenerator(), InstructionSet.For(format), spillSlots);
        loops.ForEach(loop => emitter.Loop(loop.Count, loop.Code, loop.Prefetches));
        method.GetILGenerator().Emit(OpCodes.Ret);

        // A delegate that is bound to a first argument is called without a thunk, and keeps that argument alive.
        var constants = new AlignedBuffer(format, builder.Constants.Count);
        _body = method.CreateDelegate<Body>(constants);
        _firstConstant = constants.Numbers.Start;
        for (int i = 0; i < builder.Constants.Count; i++)
        {
            constants.Numbers.From(i).Fill(1, format.Constant(builder.Constants[i]));
        }

        void Add(int count, List<Lanes> work, int firstSlot, Prefetches prefetches)
        {
            var (code, slotEnd) = RegisterAllocator.Allocate(
                Scheduler.Order(Optimizer.FuseMultiplyAdd(work)),
                InstructionSet.Registers,
                firstSlot
            );
            loops.Add((count, code, prefetches));
            spillSlots = Math.Max(spillSlots, slotEnd);
        }
    }

    private delegate void Body(void** arrays, void* constants);

    /// <summary>Runs it on the arrays that <see cref="KernelBuilder.Array"/> numbered.</summary>
    public void Run(void** arrays) => _body(arrays, _firstConstant);
}
