using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.Slurm.Allocation;

/// <summary>Reads how many cores and GPUs a job has on each of its nodes, from Slurm's texts.</summary>
internal static partial class NodeCounts
{
    /// <summary>Reads a list such as "32(x2),16", or gives null if it is none.</summary>
    public static int[]? Cores(string? list)
    {
        Match[] parts = [.. (list ?? "").Split(',').Select(part => CoreCount().Match(part))];
        return parts.All(part => part.Success)
            ? [.. parts.SelectMany(part => Enumerable.Repeat(Number(part.Groups[1]), Number(part.Groups[2])))]
            : null;
    }

    /// <summary>
    /// Reads the output of "scontrol show job --details". It has a line for each run of like nodes, such as
    /// "Nodes=n[01-04] CPU_IDs=0-31 Mem=0 GRES=gpu:a100:2(IDX:0-1)".
    /// </summary>
    public static int[] Gpus(string details) =>
        [
            .. LikeNodes()
                .Matches(details)
                .SelectMany(line =>
                    Enumerable.Repeat(
                        GpuCount().Matches(line.Groups["gres"].Value).Sum(kind => Number(kind.Groups[1])),
                        CountHosts(line.Groups["hosts"].Value)
                    )
                ),
        ];

    // A name may have several brackets, as rack[1-2]n[1,4-6], and stands for all their combinations.
    private static int CountHosts(string list) =>
        HostName()
            .Matches(list)
            .Sum(name => name.Groups[1].Captures.Aggregate(1, (count, ranges) => count * CountInRanges(ranges.Value)));

    private static int CountInRanges(string ranges) =>
        Range()
            .Matches(ranges)
            .Sum(range => range.Groups[2].Success ? Number(range.Groups[2]) - Number(range.Groups[1]) + 1 : 1);

    private static int Number(Group group) => group.Success ? int.Parse(group.Value, CultureInfo.InvariantCulture) : 1;

    [GeneratedRegex(@"^([1-9][0-9]{0,4})(?:\(x([1-9][0-9]{0,4})\))?$")]
    private static partial Regex CoreCount();

    [GeneratedRegex(@"^ +Nodes=(?<hosts>\S+) CPU_IDs=.* GRES=(?<gres>\S*)", RegexOptions.Multiline)]
    private static partial Regex LikeNodes();

    [GeneratedRegex(@"(?<=^|,)gpu(?::[^:,(]+)?:([0-9]{1,5})(?=[(,]|$)")]
    private static partial Regex GpuCount();

    [GeneratedRegex(@"(?:[^,\[]|\[([^\]]*)\])+")]
    private static partial Regex HostName();

    [GeneratedRegex("([0-9]{1,9})(?:-([0-9]{1,9}))?")]
    private static partial Regex Range();
}
