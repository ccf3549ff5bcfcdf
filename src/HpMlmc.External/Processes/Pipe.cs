namespace HpMlmc.External.Processes;

/// <summary>Carries bytes to or from a program's standard stream.</summary>
internal static class Pipe
{
    private const int BufferBytes = 16384;

    /// <summary>Copies to the end, and tells <paramref name="count"/> the size of each piece beforehand.</summary>
    public static async Task CopyAsync(Stream source, Stream target, Action<int>? count, CancellationToken cancellation)
    {
        byte[] buffer = new byte[BufferBytes];
        if (OperatingSystem.IsWindows())
        {
            // Its pipes block a thread. With the pool's threads taken, no solve's end or time limit would be noticed.
            await Task
                .Factory.StartNew(Copy, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .WaitAsync(cancellation)
                .ConfigureAwait(false);
            return;
        }

        while (await source.ReadAsync(buffer, cancellation).ConfigureAwait(false) is > 0 and int bytes)
        {
            count?.Invoke(bytes);
            await target.WriteAsync(buffer.AsMemory(0, bytes), cancellation).ConfigureAwait(false);
        }

        void Copy()
        {
            while (source.Read(buffer) is > 0 and int bytes)
            {
                count?.Invoke(bytes);
                target.Write(buffer, 0, bytes);
                target.Flush();
            }
        }
    }
}
