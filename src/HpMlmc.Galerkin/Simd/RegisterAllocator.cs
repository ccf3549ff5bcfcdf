namespace HpMlmc.Galerkin.Simd;

/// <summary>A register, or else a place in memory.</summary>
internal sealed record Location(int? Register, Place Place = default);

/// <summary>
/// One operation on locations. <see cref="Operation.Load"/> and <see cref="Operation.Store"/> are plain copies.
/// </summary>
internal sealed record Instruction(Operation Operation, Location Target, params Location[] Sources);

/// <summary>
/// Fits straight code into a few registers by Belady's rule: evict the value whose next use is farthest. The JIT would
/// spill by weight to an unaligned stack, and would spill values that can simply be read again from where they came.
/// </summary>
internal sealed class RegisterAllocator
{
    // A store costs twice a load. So to store a value and load it again costs three times as much as only to load it.
    private const int SpillCost = 3;

    private readonly List<Instruction> _code = [];
    private readonly Dictionary<Lanes, Queue<int>> _uses = [];
    private readonly Dictionary<Lanes, Place> _homes = [];
    private readonly Dictionary<Place, Lanes> _tenants = [];
    private readonly Lanes?[] _registers;
    private readonly int _firstSlot;
    private int _slotEnd;
    private int _now;

    private RegisterAllocator(int registers, int firstSlot) =>
        (_registers, _firstSlot, _slotEnd) = (new Lanes?[registers], firstSlot, firstSlot);

    /// <summary>The code, and the end of the spill slots that it uses.</summary>
    public static (List<Instruction> Code, int SlotEnd) Allocate(List<Lanes> work, int registers, int firstSlot)
    {
        var allocator = new RegisterAllocator(registers, firstSlot);
        for (int time = 0; time < work.Count; time++)
        {
            allocator._uses[work[time]] = new();
            foreach (var input in work[time].Inputs)
            {
                allocator._uses[input].Enqueue(time);
            }

            if (work[time].Operation == Operation.Load)
            {
                allocator.Settle(work[time], work[time].Place);
            }
        }

        for (; allocator._now < work.Count; allocator._now++)
        {
            allocator.Translate(work[allocator._now]);
        }

        return (allocator._code, allocator._slotEnd);
    }

    private void Translate(Lanes value)
    {
        if (value.Operation == Operation.Load)
        {
            return;
        }

        if (value.Operation == Operation.Store && _tenants.Remove(value.Place, out var overwritten))
        {
            if (NextUse(overwritten) < int.MaxValue)
            {
                Fetch(overwritten, value.Inputs);
            }

            _homes.Remove(overwritten);
        }

        var sources = Sources(value);
        if (value.Operation == Operation.Store)
        {
            _code.Add(new(Operation.Store, new(null, value.Place), sources));
            if (!_homes.ContainsKey(value.Inputs[0]))
            {
                Settle(value.Inputs[0], value.Place);
            }

            return;
        }

        // A fused multiply-add overwrites one of its inputs, so the result takes the register of one that dies.
        int register = sources
            .Select(source => source.Register)
            .LastOrDefault(r => r is { } i && NextUse(_registers[i]) == int.MaxValue)
            ?? Vacate(value.Inputs);
        _registers[register] = value;
        _code.Add(new(value.Operation, new(register), sources));
    }

    private Location[] Sources(Lanes value)
    {
        // An instruction may read one input straight from memory: the one that a register would serve least.
        var inputs = value.Inputs;
        var absent = inputs.Where(input => Array.IndexOf(_registers, input) < 0).ToArray();
        Array.ForEach(inputs, input => _uses[input].Dequeue());
        var direct = value.Operation == Operation.Store ? null : absent.MaxBy(NextUse);
        if (
            direct is not null
            && (
                absent.Count(input => input == direct) > 1
                || NextUse(direct) < _registers.Max(NextUse) && IsWorthARegister(direct)
            )
        )
        {
            direct = null;
        }

        return Array.ConvertAll(inputs, input =>
            input == direct ? new Location(null, _homes[input]) : new(Fetch(input, inputs))
        );
    }

    // A second read is cheaper than evicting a value that has no copy in memory.
    private bool IsWorthARegister(Lanes value) =>
        _registers.Any(other =>
            NextUse(other) == int.MaxValue || (NextUse(other) > NextUse(value) && _homes.ContainsKey(other!))
        );

    private int Fetch(Lanes value, Lanes[] keep)
    {
        int register = Array.IndexOf(_registers, value);
        if (register < 0)
        {
            register = Vacate(keep);
            _registers[register] = value;
            _code.Add(new(Operation.Load, new(register), new Location(null, _homes[value])));
        }

        return register;
    }

    private int Vacate(Lanes[] keep)
    {
        var candidates = Enumerable.Range(0, _registers.Length).Where(i => !keep.Contains(_registers[i]));
        int register = candidates.MaxBy(i => Dispensability(_registers[i]));
        if (_registers[register] is { } evicted && NextUse(evicted) < int.MaxValue && !_homes.ContainsKey(evicted))
        {
            int slot = _firstSlot;
            while (
                NextUse(_tenants.GetValueOrDefault(new(Place.Spills, slot))) < int.MaxValue
                || keep.Contains(_tenants.GetValueOrDefault(new(Place.Spills, slot)))
            )
            {
                slot++;
            }

            _slotEnd = Math.Max(_slotEnd, slot + 1);
            Settle(evicted, new(Place.Spills, slot));
            _code.Add(new(Operation.Store, new(null, _homes[evicted]), new Location(register)));
        }

        return register;
    }

    // For how long a register is freed, for the cost of getting its value back.
    private long Dispensability(Lanes? value) =>
        NextUse(value) is < int.MaxValue and var use
            ? (use - _now) * (_homes.ContainsKey(value!) ? SpillCost : 1)
            : long.MaxValue;

    private void Settle(Lanes value, Place home) => (_homes[value], _tenants[home]) = (home, value);

    private int NextUse(Lanes? value) => value is not null && _uses[value].TryPeek(out int time) ? time : int.MaxValue;
}
