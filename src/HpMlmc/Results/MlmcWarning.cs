using HpMlmc.Platform;

namespace HpMlmc;

/// <summary>A reason to doubt an estimate or to change its hierarchy.</summary>
public sealed record MlmcWarning
{
    /// <summary>What the warning is about.</summary>
    public WarningKind Kind { get; init; }

    /// <summary>The quantity concerned, or null for all.</summary>
    public string? Quantity { get; init; }

    /// <summary>The level concerned, or null for all.</summary>
    public int? Level { get; init; }

    /// <summary>What was seen and what to do, in plain words.</summary>
    public string Message
    {
        get => ConsoleText.Fit(field);
        init;
    } = "";

    /// <inheritdoc cref="Message"/>
    public override string ToString() => Message;
}
