using Microsoft.Extensions.Logging;

namespace HpMlmc.Sampling;

/// <summary>Everything that a run tells <see cref="MlmcOptions.Logger"/>.</summary>
internal static partial class RunLog
{
    [LoggerMessage(
        1,
        LogLevel.Information,
        "Iteration {Iteration} starts, with {Reason}. Samples to compute: {Samples}."
    )]
    public static partial void IterationStarted(this ILogger log, int iteration, string reason, long samples);

    [LoggerMessage(2, LogLevel.Information, "The call ends as {StopReason}. {Summary}")]
    public static partial void RunEnded(this ILogger log, StopReason stopReason, string summary);

    [LoggerMessage(3, LogLevel.Warning, "A sample failed, and is tried again ({Sample}): {Reason}")]
    public static partial void SampleRetried(this ILogger log, SampleId sample, string reason);

    [LoggerMessage(4, LogLevel.Warning, "A sample failed, and is left out ({Sample}): {Reason}")]
    public static partial void SampleSkipped(this ILogger log, SampleId sample, string reason);

    [LoggerMessage(5, LogLevel.Information, "Submitted {Job} for level {Level}. Tasks: {Tasks}, samples: {Samples}.")]
    public static partial void JobSubmitted(this ILogger log, string job, int tasks, int level, long samples);

    [LoggerMessage(6, LogLevel.Information, "The solver has changed, so a job repeats samples of level {Level}.")]
    public static partial void RepeatSubmitted(this ILogger log, int level);

    [LoggerMessage(7, LogLevel.Warning, "{News}")]
    public static partial void Trouble(this ILogger log, string news);

    [LoggerMessage(8, LogLevel.Warning, "A finished sample of level {Level} could not be solved again: {Reason}")]
    public static partial void RepeatFailed(this ILogger log, int level, string reason);
}
