namespace HpMlmc.Options;

/// <summary>What a run's questions decide of its mean, so that its samples can be weighed again without them.</summary>
/// <param name="IsOrdinary">Whether it rests on ordinary samples of every level.</param>
/// <param name="FitsQuestions">Whether solves were placed for a question.</param>
internal sealed record MeanBasis(bool IsOrdinary, bool FitsQuestions);
