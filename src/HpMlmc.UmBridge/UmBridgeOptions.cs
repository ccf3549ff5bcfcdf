using System.Text.Json.Nodes;

namespace HpMlmc.UmBridge;

/// <summary>Which model of which UM-Bridge server to use, and how hard to press it.</summary>
public sealed record UmBridgeOptions
{
    /// <summary>The server's address, such as http://localhost:4242.</summary>
    public required Uri Url { get; init; }

    /// <summary>The model's name on the server.</summary>
    public required string Model { get; init; }

    /// <summary>The number of levels that the model has, from 1 to 64.</summary>
    public required int LevelCount { get; init; }

    /// <summary>Makes a level's <c>config</c>. The default is <c>{"level": 0}</c> and so on.</summary>
    public Func<int, JsonObject> Config { get; init; } = level => new() { ["level"] = level };

    /// <summary>The most requests in flight, from 1 to 1,024. The default is 1, since many servers answer one at a time.</summary>
    public int MaxConcurrency { get; init; } = 1;

    /// <summary>How long one request may take, up to 24 days. One that takes longer is not tried again. The default is an hour.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromHours(1);

    /// <summary>How often a request is sent again after a broken connection or a gateway's 502, 503 or 504. The default is 3.</summary>
    public int Retries { get; init; } = 3;

    internal void Check()
    {
        string? fault = this switch
        {
            { Url: not { IsAbsoluteUri: true, Scheme: "http" or "https" } } => $"Url must start with http:// or https://, unlike '{Url}'",
            { Model: null or "" } or { Config: null } => "Model and Config must be given",
            { LevelCount: < 1 or > 64 } => $"LevelCount must be from 1 to 64, not {LevelCount}",
            { MaxConcurrency: < 1 or > 1024 } => $"MaxConcurrency must be from 1 to 1024, not {MaxConcurrency}",
            { Timeout.TotalDays: <= 0 or > 24 } => $"Timeout must be positive and at most 24 days, not {Timeout}",
            { Retries: < 0 } => $"Retries must not be negative, but is {Retries}",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException($"{fault}.");
        }
    }
}
