using System.Runtime.InteropServices;
using HpMlmc.Platform;
using HpMlmc.Sampling;

namespace HpMlmc.Jobs.Files;

/// <summary>How a task's process ended, as far as it could tell.</summary>
internal enum TaskEnd
{
    /// <summary>It died with no warning, ran out of samples, or has not ended.</summary>
    Unknown,

    /// <summary>It was told to stop, by a signal.</summary>
    Signalled,

    /// <summary>It stopped because another task's sample had failed.</summary>
    Halted,

    /// <summary>It stopped because the scheduler said that it is being preempted.</summary>
    Preempted,
}

/// <summary>What a task was doing as it ended.</summary>
/// <remarks>
/// The file is rows of int64. The first holds the <see cref="TaskEnd"/>. Each further row is one thread's: the level
/// plus one, or 0 if the thread is idle, then the stream's code and the index.
/// </remarks>
/// <param name="End">How it ended.</param>
/// <param name="UnderWay">The samples that its threads were computing, each as a range of one.</param>
internal sealed record Trail(TaskEnd End, IReadOnlyList<SampleRange> UnderWay)
{
    /// <summary>A cache line, so that threads do not slow each other.</summary>
    public const int RowBytes = 64;

    public static Trail None { get; } = new(TaskEnd.Unknown, []);

    public static Trail Read(string path)
    {
        using var file = HeldFiles.Await(() =>
            new FileStream(path, FileMode.Open, FileAccess.Read, HeldFiles.ShareAll)
        );
        long[] words = new long[
            Math.Min(file.Length / RowBytes, Options.Study.MostThreads + 1) * RowBytes / sizeof(long)
        ];
        file.ReadExactly(MemoryMarshal.AsBytes(words.AsSpan()));
        if (words.Chunk(RowBytes / sizeof(long)).ToArray() is not [var head, .. var rows])
        {
            return None;
        }

        return new Trail(
            (TaskEnd)head[0],
            [
                .. rows.Where(row => row[0] > 0)
                    .Select(row => new SampleRange(
                        Storage.StreamCode.Stream((int)row[0] - 1, (int)row[1]),
                        row[2],
                        row[2] + 1
                    )),
            ]
        );
    }
}
