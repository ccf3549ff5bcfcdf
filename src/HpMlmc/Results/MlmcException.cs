using HpMlmc.Platform;

namespace HpMlmc;

/// <summary>
/// A run could not start or go on: its directory was refused or could not be written, its jobs were lost, or a sample
/// failed.
/// </summary>
public class MlmcException : Exception
{
    internal MlmcException(string message, Exception? cause = null)
        : base(ConsoleText.Fit(message), cause) { }

    /// <summary>The estimate from every sample that had finished, or null if sampling had not begun.</summary>
    public MlmcResult? PartialResult { get; internal set; }
}
