using System.Globalization;
using HpMlmc.Platform;

namespace HpMlmc.Storage;

/// <summary>What an onlooker can see of a run's jobs, under any scheduler. Their files may go at any moment.</summary>
internal static class TaskFiles
{
    /// <summary>How the name of a job array's folder starts.</summary>
    public const string ArrayPrefix = "L";
    public const string SamplesSuffix = ".samples";

    /// <summary>An empty file named TASK.CORES and this, which a task touches for as long as it works.</summary>
    public const string AliveSuffix = ".alive";

    /// <summary>The files of the current iteration's arrays.</summary>
    public static FileInfo[] Of(RunFolder folder) =>
        [
            .. List(() => new DirectoryInfo(folder.Path).GetDirectories())
                .SelectMany(scheduler => List(() => scheduler.GetDirectories(ArrayPrefix + "*")))
                .SelectMany(array => List(array.GetFiles)),
        ];

    public static IEnumerable<string> Samples(IEnumerable<FileInfo> files) =>
        files.Where(file => file.Extension == SamplesSuffix).Select(file => file.FullName);

    /// <summary>The cores of each task that is at work.</summary>
    public static int[] CoresAtWork(IEnumerable<FileInfo> files, DateTime now) =>
        [
            .. files
                .Where(file => file.Extension == AliveSuffix && now - file.LastWriteTimeUtc < Pulse.LongestSilence)
                .Select(file =>
                    int.TryParse(file.Name.Split('.')[1], CultureInfo.InvariantCulture, out int cores) ? cores : 1
                ),
        ];

    private static T[] List<T>(Func<T[]> list)
    {
        try
        {
            return list();
        }
        catch (Exception cause) when (FileFault.IsRefusal(cause))
        {
            return [];
        }
    }
}
