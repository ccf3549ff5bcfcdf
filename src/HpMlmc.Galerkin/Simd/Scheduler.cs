namespace HpMlmc.Galerkin.Simd;

/// <summary>
/// Refines the order in which a loop's work was recorded. It changes no result. A loop is as fast as its loads and
/// stores allow, and with few registers many of those only park a value and fetch it again.
/// </summary>
internal sealed class Scheduler
{
    // How far ahead an independent operation is sought. One from further away would hold its register for too long.
    private const int Reach = 4;

    private readonly ILookup<Lanes, Lanes> _readers;
    private readonly ILookup<Place, Lanes> _stores;
    private readonly Dictionary<Place, Lanes> _loads;
    private readonly Dictionary<Lanes, int> _readersLeft;
    private readonly HashSet<Lanes> _done;
    private readonly List<Lanes> _order = [];

    private Scheduler(List<Lanes> work)
    {
        _readers = work.SelectMany(value => value.Inputs.Distinct(), Tuple.Create)
            .ToLookup(pair => pair.Item2, pair => pair.Item1);
        _stores = work.Where(value => value.Operation == Operation.Store).ToLookup(store => store.Place);
        _loads = work.Where(IsLoad).ToDictionary(load => load.Place);
        _readersLeft = work.ToDictionary(value => value, value => _readers[value].Count());
        _done = [.. _loads.Values];
    }

    /// <summary>The same work, with the loads first. Stores to one place keep their order.</summary>
    public static List<Lanes> Order(List<Lanes> work)
    {
        var scheduler = new Scheduler(work);
        work.ForEach(scheduler.Take);
        return [.. work.Where(IsLoad), .. Stagger(scheduler._order)];
    }

    private static bool IsLoad(Lanes value) => value.Operation == Operation.Load;

    // Keeps an operation from directly following one that it needs. The JIT would merge the two into one expression,
    // and then spend an instruction of its own on each operand in memory.
    private static List<Lanes> Stagger(List<Lanes> order)
    {
        var waiting = order.ToHashSet();
        for (int at = 0; at < order.Count; at++)
        {
            var previous = at > 0 ? order[at - 1] : null;
            int found = order.FindIndex(at, Math.Min(Reach, order.Count - at), value =>
                value.Operation == Operation.Store
                    ? value == order[at]
                    : !Array.Exists(value.Inputs, input => input == previous || waiting.Contains(input))
            );
            for (; found > at; found--)
            {
                (order[found - 1], order[found]) = (order[found], order[found - 1]);
            }

            waiting.Remove(order[at]);
        }

        return order;
    }

    // Takes a value, and at once whatever then needs no further register.
    private void Take(Lanes value)
    {
        if (!_done.Add(value))
        {
            return;
        }

        _order.Add(value);
        foreach (var input in value.Inputs.Distinct())
        {
            _readersLeft[input]--;
        }

        var affected = value
            .Inputs.Append(value)
            .SelectMany(other => IsLoad(other) ? _stores[other.Place] : _readers[other]);
        foreach (var next in affected.Where(IsFree))
        {
            Take(next);
        }
    }

    // An operation is free if it is the last to read a register. A store is, once nothing needs what it overwrites.
    private bool IsFree(Lanes value) =>
        !_done.Contains(value)
        && Array.TrueForAll(value.Inputs, _done.Contains)
        && (
            value.Operation == Operation.Store
                ? _stores[value.Place].First(store => !_done.Contains(store)) == value
                    && (!_loads.TryGetValue(value.Place, out var overwritten) || _readersLeft[overwritten] == 0)
                : Array.Exists(value.Inputs, input => !IsLoad(input) && _readersLeft[input] == 1)
        );
}
