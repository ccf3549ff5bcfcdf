namespace HpMlmc.Options;

/// <summary>What a run's options decide of its estimates, so that its samples can be read again without them.</summary>
/// <param name="IsOrdinary">Whether it rests on ordinary samples of every level.</param>
/// <param name="FitsQuestions">Whether solves were placed for a question.</param>
/// <param name="CountsFailures">See <see cref="MlmcOptions.FailedSolveIsFailure"/>.</param>
internal sealed record MeanBasis(bool IsOrdinary, bool FitsQuestions, bool CountsFailures = false);
