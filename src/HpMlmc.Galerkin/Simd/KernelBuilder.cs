namespace HpMlmc.Galerkin.Simd;

/// <summary>
/// Records a kernel as a sequence of loops with straight bodies. A value is computed when the first store needs it, so
/// the order of the stores is the order of the work, until <see cref="Scheduler"/> refines it. Within one loop, places
/// that differ must not overlap.
/// </summary>
internal sealed class KernelBuilder
{
    private readonly Dictionary<Place, Lanes> _written = [];
    private List<Lanes> _work = [];

    public List<Loop> Loops { get; } = [];

    public List<double> Constants { get; } = [];

    /// <summary>Gives requests to the longest loop so far, which has the most work to hide them behind.</summary>
    public void Prefetch(Prefetches requests) =>
        Loops.MaxBy(loop => loop.Count * loop.Work.Count)!.Prefetches = requests;

    public void Once(Action body) => Repeat(1, _ => body());

    public void Repeat(int count, Action<LoopIndex> body)
    {
        _written.Clear();
        _work = [];
        if (count > 0)
        {
            body(new(0, count > 1 ? 1 : 0));
            Loops.Add(new(count, _work));
        }
    }

    /// <summary>
    /// Takes turns between independent pieces of work, so that one's divisions and roots hide those of the others.
    /// </summary>
    public void Interleave(int count, Action<int> body)
    {
        var before = _work;
        var streams = new List<Lanes>[count];
        for (int i = 0; i < count; i++)
        {
            _work = [];
            body(i);
            streams[i] = Optimizer.InputsFirst(_work);
        }

        _work = before;
        for (int turn = 0; streams.Any(stream => turn < stream.Count); turn++)
        {
            _work.AddRange(streams.Where(stream => turn < stream.Count).Select(stream => stream[turn]));
        }
    }

    /// <summary>
    /// Computes values now rather than at their first use, which frees the registers of their inputs.
    /// </summary>
    public void Compute(IEnumerable<Lanes> values) => _work.AddRange(values);

    public LanesArray Array(int argument) => new(this, argument, 0);

    /// <summary>Constants that a loop's index picks from.</summary>
    public LanesArray Table(IEnumerable<double> values)
    {
        int start = Constants.Count;
        Constants.AddRange(values);
        return new(this, Place.Constants, start);
    }

    public Lanes Read(Place place) => _written.GetValueOrDefault(place) ?? new(Operation.Load) { Place = place };

    public void Write(Place place, Lanes value)
    {
        _written[place] = value;
        _work.Add(new(Operation.Store, value) { Place = place });
    }
}

/// <summary>Work that is done <paramref name="Count"/> times.</summary>
internal sealed record Loop(int Count, List<Lanes> Work)
{
    public Prefetches Prefetches { get; set; }
}

/// <summary>Vectors in memory, as a kernel under construction reads and writes them.</summary>
internal sealed class LanesArray(KernelBuilder kernel, int array, LoopIndex start)
{
    public Lanes this[LoopIndex index]
    {
        get => kernel.Read(new(array, start + index));
        set => kernel.Write(new(array, start + index), value);
    }

    public LanesArray From(LoopIndex index) => new(kernel, array, start + index);

    public Lanes[] Read(int count, int stride = 1) => [.. Enumerable.Range(0, count).Select(i => this[i * stride])];

    public void Write(Lanes[] values, int stride = 1)
    {
        for (int i = 0; i < values.Length; i++)
        {
            this[i * stride] = values[i];
        }
    }
}
