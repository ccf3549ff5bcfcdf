namespace HpMlmc.Platform;

/// <summary>Tells from an exception what is wrong with a file.</summary>
/// <remarks>Its HResult is errno on Unix, and on Windows the system's code under a fixed prefix.</remarks>
internal static class FileFault
{
    private const int Windows = unchecked((int)0x80070000);
    private const int AccessDenied = Windows | 5;
    private const int SharingViolation = Windows | 32;
    private const int LockViolation = Windows | 33;
    private const int HandleDiskFull = Windows | 39;
    private const int DiskFull = Windows | 112;
    private const int DirectoryNotEmpty = Windows | 145;
    private const int DeletePending = Windows | 303;
    private const int MappedFile = Windows | 1224;
    private const int QuotaExceeded = Windows | 1295;

    private const int NoSpace = 28;
    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;
    private static readonly int OverQuota = OperatingSystem.IsLinux() ? 122 : 69;

    /// <summary>Whether the file system refused, as opposed to a fault in the code.</summary>
    public static bool IsRefusal(Exception cause) => cause is IOException or UnauthorizedAccessException;

    /// <summary>Whether the disk is full or a quota used up.</summary>
    /// <remarks>.NET reports a limit on a file's size as an argument out of range.</remarks>
    public static bool IsOutOfRoom(Exception cause) =>
        cause is ArgumentOutOfRangeException
        || cause.HResult is NoSpace or DiskFull or HandleDiskFull or QuotaExceeded
        || cause.HResult == OverQuota;

    public static bool IsLocked(Exception cause) =>
        cause.HResult is SharingViolation or LockViolation || cause.HResult == WouldBlock;

    /// <summary>
    /// Whether Windows may have refused because someone has the file open. It often calls that "access denied" too.
    /// </summary>
    public static bool MayBeHeld(Exception cause) =>
        OperatingSystem.IsWindows()
        && (IsLocked(cause) || cause.HResult is AccessDenied or DirectoryNotEmpty or DeletePending or MappedFile);

    /// <summary>What to do about a failure to write, as the start of a sentence.</summary>
    public static string Remedy(Exception cause) =>
        IsOutOfRoom(cause) ? "Make room"
        : MayBeHeld(cause) ? "Close any program that has the file open, check that you may write there"
        : "Check that the folder exists and that you may write there";
}
