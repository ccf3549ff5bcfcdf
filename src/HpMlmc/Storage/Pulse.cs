using System.Diagnostics;
using System.Text.Json;
using HpMlmc.Platform;

namespace HpMlmc.Storage;

/// <summary>What the process that a pulse comes from is doing. The names are part of the stored format.</summary>
internal enum PulseState
{
    Driving,

    /// <summary>It has left the run to jobs in a queue.</summary>
    Detached,

    /// <summary>It has ended, and could not delete the file.</summary>
    Ended,
}

/// <summary>
/// The sign of life of the process that drives a run. A reader cannot ask the lock instead, since a run that started at
/// that moment would be refused.
/// </summary>
/// <param name="Machine">Tells the machines apart on which a process id means the same.</param>
/// <param name="ProcessId">The process.</param>
/// <param name="Began">When its call began, in UTC.</param>
/// <param name="Quantities">Their names, for the moments before a plan and an estimate are stored.</param>
internal sealed record Pulse(string Machine, int ProcessId, DateTime Began, IReadOnlyList<string> Quantities)
{
    private const string Kind = "progress";

    /// <summary>No sign for so long means death. NFS may show a file's change a minute late.</summary>
    public static TimeSpan LongestSilence { get; } = TimeSpan.FromSeconds(75);

    public PulseState State { get; init; }

    public DateTime Written { get; init; }

    /// <summary>The samples of each level, saved or not.</summary>
    public IReadOnlyList<long>? Finished { get; init; }

    public string? Status { get; init; }

    public TimeSpan? TimeLeft { get; init; }

    /// <summary>The core-seconds of the whole run, within its budget.</summary>
    public double? ProjectedCoreSeconds { get; init; }

    // A container may share its host's name, and still count its processes apart.
    private static string ThisMachine =>
        field ??=
            $"{Environment.MachineName} {Environment.OSVersion.Platform} "
            + (OperatingSystem.IsLinux() ? new FileInfo("/proc/self/ns/pid").LinkTarget : null);

    public static Pulse OfThisProcess(IReadOnlyList<string> quantities) =>
        new(ThisMachine, Environment.ProcessId, DateTime.UtcNow, quantities);

    /// <summary>The pulse of a call that has not ended the run, or null if there is no sound one.</summary>
    public static Pulse? Read(RunFolder folder)
    {
        try
        {
            var pulse = Succession.Exists(folder.Progress)
                ? CheckedFile.Read(folder.Progress, Kind, "", (content, _) =>
                    JsonSerializer.Deserialize(content, StorageJson.Default.Pulse)
                )
                : null;
            return pulse?.State == PulseState.Ended ? null : pulse;
        }
        catch (MlmcException)
        {
            return null;
        }
    }

    public bool IsAlive(DateTime now) =>
        State == PulseState.Driving && now - Written < LongestSilence && (Machine != ThisMachine || ProcessExists());

    /// <summary>A run does not stop for this file. If the disk is at fault, the next save will report it.</summary>
    public void TryWrite(RunFolder folder)
    {
        try
        {
            CheckedFile.Write(folder.Progress, Kind, content =>
                JsonSerializer.Serialize(content, this, StorageJson.Default.Pulse)
            );
        }
        catch (MlmcException) { }
    }

    public void End(RunFolder folder)
    {
        HeldFiles.DeleteIfPossible(folder.Progress);
        if (Succession.Exists(folder.Progress))
        {
            (this with { State = PulseState.Ended }).TryWrite(folder);
        }
    }

    private bool ProcessExists()
    {
        try
        {
            Process.GetProcessById(ProcessId).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
