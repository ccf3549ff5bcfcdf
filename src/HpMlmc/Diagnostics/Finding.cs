namespace HpMlmc.Diagnostics;

/// <summary>A warning before it is tied to its quantity.</summary>
internal sealed record Finding(WarningKind Kind, int? Level, string Message);
