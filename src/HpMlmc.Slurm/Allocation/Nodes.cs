namespace HpMlmc.Slurm.Allocation;

/// <summary>What a task needs of an allocation.</summary>
/// <param name="Cores">How many cores.</param>
/// <param name="Gpus">How many GPUs.</param>
/// <param name="MaySpread">Whether they may be on several nodes.</param>
internal readonly record struct Need(int Cores, int Gpus, bool MaySpread);

/// <summary>What a task holds of one node, which is counted from 0 within the allocation.</summary>
internal readonly record struct Share(int Node, int Cores, int Gpus);

/// <summary>The cores and the GPUs of an allocation's nodes that are free.</summary>
internal sealed class Nodes(int[] cores, int[] gpus)
{
    private readonly int[] _cores = [.. cores];
    private readonly int[] _gpus = [.. gpus];

    /// <summary>Takes what a task needs, or gives null if too little is free.</summary>
    public List<Share>? TryTake(Need need)
    {
        // The emptiest node goes first, so that few tasks share the memory and its bandwidth.
        var candidates = Enumerable
            .Range(0, _cores.Length)
            .Where(node => need.MaySpread || (_cores[node] >= need.Cores && _gpus[node] >= need.Gpus))
            .OrderByDescending(node => _cores[node]);
        List<Share> taken = [];
        (int cores, int gpus, _) = need;
        foreach (int node in candidates.TakeWhile(_ => cores + gpus > 0))
        {
            taken.Add(new(node, Math.Min(cores, _cores[node]), Math.Min(gpus, _gpus[node])));
            (cores, gpus) = (cores - taken[^1].Cores, gpus - taken[^1].Gpus);
        }

        if (cores + gpus > 0)
        {
            return null;
        }

        Add(taken, sign: -1);
        return taken;
    }

    public void Return(List<Share> taken) => Add(taken, sign: 1);

    /// <summary>Whether enough GPUs are free for a task, whatever the cores.</summary>
    public bool HasGpusFor(Need need) => need.Gpus <= (need.MaySpread ? _gpus.Sum() : _gpus.Max());

    private void Add(List<Share> shares, int sign)
    {
        foreach (var share in shares)
        {
            _cores[share.Node] += sign * share.Cores;
            _gpus[share.Node] += sign * share.Gpus;
        }
    }
}
