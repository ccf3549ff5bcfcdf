namespace HpMlmc.Tool.Quantities;

/// <summary>How one level gets one quantity.</summary>
/// <param name="Subject">Names the two.</param>
/// <param name="Text">The keys or the formula, the same however they were written.</param>
/// <param name="Place">Where they stand.</param>
internal sealed record Definition(string Subject, string Text, Entry Place);
