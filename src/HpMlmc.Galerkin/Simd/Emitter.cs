using System.Reflection.Emit;

namespace HpMlmc.Galerkin.Simd;

/// <summary>
/// Writes instructions as IL, with one local for each register. The JIT then has little left to decide.
/// </summary>
internal sealed class Emitter
{
    private const int LinesPerChunk = Prefetches.ChunkBytes / AlignedBuffer.CacheLine;

    private readonly ILGenerator _il;
    private readonly InstructionSet _set;
    private readonly LocalBuilder[] _registers;
    private readonly LocalBuilder _spills;
    private readonly LocalBuilder _chunkList;
    private readonly LocalBuilder _chunk;

    public Emitter(ILGenerator il, InstructionSet set, int spillSlots)
    {
        (_il, _set) = (il, set);
        _registers = [.. Enumerable.Range(0, InstructionSet.Registers).Select(_ => il.DeclareLocal(set.Vector))];
        _spills = il.DeclareLocal(typeof(nint));
        (_chunkList, _chunk) = (il.DeclareLocal(typeof(nint)), il.DeclareLocal(typeof(nint)));
        if (spillSlots > 0)
        {
            Push((spillSlots + 1) * VectorBytes);
            il.Emit(OpCodes.Localloc);
            Advance(VectorBytes - 1);
            Push(-VectorBytes);
            il.Emit(OpCodes.And);
            il.Emit(OpCodes.Stloc, _spills);
        }
    }

    private int VectorBytes => _set.Format.Bytes;

    public void Loop(int count, List<Instruction> code, Prefetches prefetches)
    {
        var cursors = code.SelectMany(instruction => instruction.Sources.Append(instruction.Target))
            .Where(location => location.Register is null)
            .Select(location => Cursor.Of(location.Place))
            .Distinct()
            .ToDictionary(cursor => cursor, Open);
        int chunks = InstructionSet.Prefetch is null ? 0 : (prefetches.Chunks + count - 1) / count;
        if (chunks > 0)
        {
            PushArray(prefetches.Array);
            Advance(prefetches.First * nint.Size);
            _il.Emit(OpCodes.Stloc, _chunkList);
        }

        var (remaining, start) = (_il.DeclareLocal(typeof(nint)), _il.DefineLabel());
        Push(count);
        _il.Emit(OpCodes.Stloc, remaining);
        _il.MarkLabel(start);

        // In a burst the requests would wait for each other. Spread out, they hide behind the arithmetic.
        for (int i = 0, line = 0; i < code.Count; i++)
        {
            for (; line * code.Count < (i + 1) * chunks * LinesPerChunk; line++)
            {
                Prefetch(line % LinesPerChunk);
            }

            Emit(code[i], cursors);
        }

        if (count > 1)
        {
            foreach (var (cursor, local) in cursors.Where(pair => pair.Key.Stride != 0))
            {
                Increase(local, cursor.Stride * VectorBytes);
            }

            Increase(remaining, -1);
            _il.Emit(OpCodes.Ldloc, remaining);
            _il.Emit(OpCodes.Brtrue, start);
        }
    }

    private LocalBuilder Open(Cursor cursor)
    {
        if (cursor.Array == Place.Spills)
        {
            return _spills;
        }

        if (cursor.Array == Place.Constants)
        {
            _il.Emit(OpCodes.Ldarg_2);
        }
        else
        {
            PushArray(cursor.Array);
        }

        var local = _il.DeclareLocal(typeof(nint));
        _il.Emit(OpCodes.Stloc, local);
        return local;
    }

    private void PushArray(int array)
    {
        _il.Emit(OpCodes.Ldarg_1);
        Advance(array * nint.Size);
        _il.Emit(OpCodes.Ldind_I);
    }

    // A chunk's first line takes its address from the list.
    private void Prefetch(int line)
    {
        if (line == 0)
        {
            _il.Emit(OpCodes.Ldloc, _chunkList);
            _il.Emit(OpCodes.Ldind_I);
            _il.Emit(OpCodes.Stloc, _chunk);
            Increase(_chunkList, nint.Size);
        }

        _il.Emit(OpCodes.Ldloc, _chunk);
        Advance(line * AlignedBuffer.CacheLine);
        _il.Emit(OpCodes.Call, InstructionSet.Prefetch!);
    }

    private void Emit(Instruction instruction, Dictionary<Cursor, LocalBuilder> cursors)
    {
        if (instruction.Target.Register is null)
        {
            Address(instruction.Target.Place);
        }

        foreach (var source in instruction.Sources)
        {
            if (source.Register is { } register)
            {
                _il.Emit(OpCodes.Ldloc, _registers[register]);
            }
            else
            {
                Address(source.Place);
                _il.Emit(OpCodes.Ldobj, _set.Vector);
            }
        }

        Array.ForEach(_set.Calls(instruction.Operation), method => _il.Emit(OpCodes.Call, method));
        if (instruction.Target.Register is { } target)
        {
            _il.Emit(OpCodes.Stloc, _registers[target]);
        }
        else
        {
            _il.Emit(OpCodes.Stobj, _set.Vector);
        }

        void Address(Place place)
        {
            _il.Emit(OpCodes.Ldloc, cursors[Cursor.Of(place)]);
            Advance(place.Index.Offset * VectorBytes);
        }
    }

    private void Increase(LocalBuilder local, int amount)
    {
        _il.Emit(OpCodes.Ldloc, local);
        Advance(amount);
        _il.Emit(OpCodes.Stloc, local);
    }

    private void Advance(int amount)
    {
        Push(amount);
        _il.Emit(OpCodes.Add);
    }

    private void Push(int value)
    {
        _il.Emit(OpCodes.Ldc_I4, value);
        _il.Emit(OpCodes.Conv_I);
    }

    /// <summary>A pointer that moves through an array as the loop goes round.</summary>
    private sealed record Cursor(int Array, int Stride)
    {
        public static Cursor Of(Place place) => new(place.Array, place.Index.Stride);
    }
}
