namespace HpMlmc.Results;

/// <summary>The probability beyond a threshold, and the 95% interval of its statistical error.</summary>
internal sealed record TailPoint(double Threshold, double Probability, ConfidenceInterval Interval);
