using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace HpMlmc.External.Processes;

/// <summary>
/// Keeps a program's processes in a job object, which children inherit. Windows ends them if this process dies.
/// </summary>
internal sealed class WindowsTree : ProcessTree
{
    private const int BasicAccounting = 1;
    private const int ExtendedLimits = 9;
    private const uint KillOnClose = 0x2000;

    // Without this, a program that asks for a child outside the job could not start it.
    private const uint AllowBreakaway = 0x800;

    private const uint ExitCode = 1;

    private SafeFileHandle? _job;

    public override Process Start(ProcessStartInfo start)
    {
        _job = CreateJobObjectW(0, 0);
        var limits = new Limits { Flags = KillOnClose | AllowBreakaway };
        if (_job.IsInvalid || !SetInformationJobObject(_job, ExtendedLimits, limits, Limits.Bytes))
        {
            throw new Win32Exception();
        }

        // This fails if the program has ended already.
        var process = base.Start(start);
        _ = AssignProcessToJobObject(_job, process.SafeHandle);
        return process;
    }

    public override void End(Process? root)
    {
        // .NET cannot start a program inside a job, so a child of its first moment is known only by its descent.
        base.End(root);
        if (_job is { IsInvalid: false } && IsActive(_job) && TerminateJobObject(_job, ExitCode))
        {
            // Their files stay open until they are gone.
            var clock = Stopwatch.StartNew();
            while (IsActive(_job) && clock.Elapsed < Grace)
            {
                Thread.Sleep(PollInterval);
            }
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        _job?.Dispose();
    }

    private static bool IsActive(SafeFileHandle job) =>
        QueryInformationJobObject(job, BasicAccounting, out var accounting, Accounting.Bytes, 0)
        && accounting.ActiveProcesses > 0;

    [DllImport("kernel32", SetLastError = true)]
    private static extern SafeFileHandle CreateJobObjectW(nint security, nint name);

    [DllImport("kernel32", SetLastError = true)]
    private static extern bool SetInformationJobObject(SafeFileHandle job, int kind, in Limits limits, int bytes);

    [DllImport("kernel32")]
    private static extern bool QueryInformationJobObject(
        SafeFileHandle job,
        int kind,
        out Accounting accounting,
        int bytes,
        nint written
    );

    [DllImport("kernel32")]
    private static extern bool AssignProcessToJobObject(SafeFileHandle job, SafeProcessHandle process);

    [DllImport("kernel32")]
    private static extern bool TerminateJobObject(SafeFileHandle job, uint exitCode);

    /// <summary>JOBOBJECT_EXTENDED_LIMIT_INFORMATION, which is shorter in a 32-bit process.</summary>
    [StructLayout(LayoutKind.Explicit, Size = WideBytes)]
    private struct Limits
    {
        private const int WideBytes = 144;
        private const int NarrowBytes = 112;

        [FieldOffset(16)]
        public uint Flags;

        public static int Bytes => Environment.Is64BitProcess ? WideBytes : NarrowBytes;
    }

    /// <summary>JOBOBJECT_BASIC_ACCOUNTING_INFORMATION.</summary>
    [StructLayout(LayoutKind.Explicit, Size = Bytes)]
    private struct Accounting
    {
        public const int Bytes = 48;

        [FieldOffset(40)]
        public uint ActiveProcesses;
    }
}
