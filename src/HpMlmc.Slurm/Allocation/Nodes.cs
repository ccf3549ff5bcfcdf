using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.Slurm.Allocation;

/// <summary>The cores of an allocation's nodes, and how many of them are free.</summary>
internal sealed partial class NodeCores(int[] cores)
{
    private readonly int[] _free = [.. cores];

    public int Total { get; } = cores.Sum();

    public int Widest { get; } = cores.Max();

    /// <summary>Reads a list such as "32(x2),16", or gives null if it is none.</summary>
    public static NodeCores? Parse(string? text)
    {
        static int Number(Group group) => group.Success ? int.Parse(group.Value, CultureInfo.InvariantCulture) : 1;

        Match[] parts = [.. (text ?? "").Split(',').Select(part => Part().Match(part))];
        return parts.All(part => part.Success)
            ? new([.. parts.SelectMany(part => Enumerable.Repeat(Number(part.Groups[1]), Number(part.Groups[2])))])
            : null;
    }

    /// <summary>Takes cores, or gives null if too few are free.</summary>
    /// <param name="count">How many.</param>
    /// <param name="maySpread">Whether they may be on several nodes.</param>
    /// <returns>How many were taken of each node that gave any.</returns>
    public List<(int Node, int Cores)>? TryTake(int count, bool maySpread)
    {
        if ((maySpread ? _free.Sum() : _free.Max()) < count)
        {
            return null;
        }

        // The emptiest node goes first, so that few tasks share the memory and its bandwidth.
        List<(int Node, int Cores)> taken = [];
        for (; count > 0; count -= taken[^1].Cores)
        {
            int node = Array.IndexOf(_free, _free.Max());
            taken.Add((node, Math.Min(count, _free[node])));
            _free[node] -= taken[^1].Cores;
        }

        return taken;
    }

    public void Return(List<(int Node, int Cores)> taken) => taken.ForEach(share => _free[share.Node] += share.Cores);

    [GeneratedRegex(@"^([1-9][0-9]{0,4})(?:\(x([1-9][0-9]{0,4})\))?$")]
    private static partial Regex Part();
}
