namespace HpMlmc.Tool.Toml;

/// <summary>A mistake in a study file. Its message starts with the place.</summary>
internal sealed class SlipException(string message) : ArgumentException(message);
