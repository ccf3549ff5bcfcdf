namespace HpMlmc.Samples;

/// <summary>What a program tells its shell.</summary>
public static class ExitCode
{
    /// <summary>The run ended, converged or not.</summary>
    public const int Ended = 0;

    /// <summary>A solve failed, or a directory was refused or could not be written.</summary>
    public const int Failed = 1;

    /// <summary>A flag or a key of a study file is unknown, missing or out of range.</summary>
    public const int BadFlag = 2;

    /// <summary>Ctrl-C or SIGTERM stopped the run.</summary>
    public const int Interrupted = 130;
}
