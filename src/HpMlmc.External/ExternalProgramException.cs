namespace HpMlmc.External;

/// <summary>
/// One solve of a program failed. It is the inner exception of the run's <see cref="SampleFailedException"/>.
/// </summary>
public sealed class ExternalProgramException : Exception
{
    internal ExternalProgramException(string message, string folder, int? exitCode, Exception? cause)
        : base(message, cause) => (Folder, ExitCode) = (folder, exitCode);

    /// <summary>The solve's folder, which is kept.</summary>
    public string Folder { get; }

    /// <summary>The program's exit code, or null if it did not end by itself.</summary>
    public int? ExitCode { get; }
}
