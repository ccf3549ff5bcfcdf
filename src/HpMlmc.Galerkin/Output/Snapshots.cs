using System.Xml.Linq;
using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>The times at which a solve hands out its solution so far, and what to do with it.</summary>
public sealed class Snapshots
{
    private const int MostTimes = 1 << 20;

    /// <summary>Calls a function at each time. The steps are shortened to meet the times.</summary>
    /// <param name="times">At most 2²⁰ ascending times, up to the solve's end.</param>
    /// <param name="take">Is given the solution, which it may keep. The solve waits for it.</param>
    public Snapshots(IEnumerable<double> times, Action<FlowSolution> take)
    {
        ArgumentNullException.ThrowIfNull(times);
        (Times, Take) = ([.. times.Take(MostTimes + 1)], take ?? throw new ArgumentNullException(nameof(take)));
        if (Times.Length > MostTimes)
        {
            throw new ArgumentException(Invariant($"A solve takes at most {MostTimes} snapshots."), nameof(times));
        }
    }

    /// <summary>Writes a VTU file at each time, and beside them a list of those so far that ParaView plays.</summary>
    /// <param name="path">
    /// The list, such as "flow.pvd". The files are then "flow-0.vtu", "flow-1.vtu" and so on.
    /// </param>
    /// <param name="times">At most 2²⁰ ascending times, up to the solve's end.</param>
    public static Snapshots ToParaView(string path, IEnumerable<double> times)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(times);
        double[] all = [.. times.Take(MostTimes + 1)];
        string FileOf(int index) => Invariant($"{Path.ChangeExtension(path, null)}-{index}.vtu");
        return new(all, solution =>
        {
            int latest = Array.BinarySearch(all, solution.Time);
            solution.WriteVtu(FileOf(latest));

            // A solve that continues another lists that one's files too.
            var entries = Enumerable
                .Range(0, latest + 1)
                .Where(index => File.Exists(FileOf(index)))
                .Select(index => new XElement(
                    "DataSet",
                    new XAttribute("timestep", all[index]),
                    new XAttribute("file", Path.GetFileName(FileOf(index)))
                ));
            WholeFile.Write(
                path,
                new XElement("VTKFile", new XAttribute("type", "Collection"), new XElement("Collection", entries)).Save
            );
        });
    }

    internal double[] Times { get; }

    internal Action<FlowSolution> Take { get; }
}
