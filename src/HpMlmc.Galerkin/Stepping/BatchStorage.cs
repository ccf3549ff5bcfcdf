using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>Where a batch of elements holds its state, the rates of its stages and the data of its sides.</summary>
/// <remarks>It is a struct, so that a job finds it in the batch's own cache lines.</remarks>
internal readonly struct BatchStorage
{
    private readonly int _line;
    private readonly int _stateRegisters;
    private readonly int _rateRegisters;

    public BatchStorage(Arena arena, int degree, int rateRegisters)
    {
        (_line, Stride) = (degree + 1, UpdateKernels.RegisterStride(NodeLayout.Size(degree)));
        (_stateRegisters, _rateRegisters) = (UpdateKernels.StateRegisters(arena.Format), rateRegisters);
        States = arena.Take(StateVectors + rateRegisters * Stride);
        Sides = arena.Take(SideVectors);
    }

    /// <summary>The state, and after it in single precision what rounding has cut off.</summary>
    public Numbers States { get; }

    public Numbers Sides { get; }

    /// <summary>The vectors of one register.</summary>
    public int Stride { get; }

    public int StateVectors => _stateRegisters * Stride;

    public int SideVectors => 4 * Frame.SideComponents * _line;

    private bool HasRemainders => _stateRegisters > 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Numbers Rates(int register) => States.From((_stateRegisters + register) * Stride);

    public Numbers Side(int side) => Sides.From(side * Frame.SideComponents * _line);

    /// <summary>
    /// After a breakdown the registers hold NaN, which the first stage's factor of 0 would not clear.
    /// </summary>
    public void Clear() => States.Fill(StateVectors + _rateRegisters * Stride, 0);

    /// <summary>The state at a node, with any remainder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public State StateAt(int node, int lane) =>
        HasRemainders ? Read(register: 0, node, lane) + Read(register: 1, node, lane) : Read(register: 0, node, lane);

    /// <summary>The rate in the first register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public State RateAt(int node, int lane) => Read(_stateRegisters, node, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int node, int lane, State state, bool keepsRemainder)
    {
        state.Write(At(register: 0, node, lane), States.Width);
        if (keepsRemainder && HasRemainders)
        {
            (state - Read(register: 0, node, lane)).Write(At(register: 1, node, lane), States.Width);
        }
    }

    /// <summary>Copies a lane's state and traces to the numbers of an <see cref="ExactState"/> or from them.</summary>
    /// <returns>How many numbers they are.</returns>
    public int Exchange(int lane, Span<double> numbers, bool isRestored)
    {
        int count = 0;
        for (int register = 0; register < _stateRegisters; register++)
        {
            count += At(register, node: 0, lane)
                .Exchange(numbers.Slice(count, _line * _line * Conserved.Count), isRestored);
        }

        for (int side = 0; side < 4; side++)
        {
            count += Side(side).From(0, lane).Exchange(numbers.Slice(count, Primitive.Count * _line), isRestored);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Numbers At(int register, int node, int lane) =>
        States.From(register * Stride + node * Conserved.Count, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private State Read(int register, int node, int lane) => State.Read(At(register, node, lane), States.Width);
}
