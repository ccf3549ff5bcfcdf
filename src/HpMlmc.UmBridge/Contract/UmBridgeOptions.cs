using System.Collections.ObjectModel;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace HpMlmc.UmBridge;

/// <summary>Which model of which UM-Bridge server to use, and how hard to press it.</summary>
public sealed record UmBridgeOptions
{
    /// <summary>The most solves that an estimate keeps under way.</summary>
    internal const int MostRequests = 1024;

    /// <summary>The server's address, such as http://localhost:4242.</summary>
    public required Uri Url { get; init; }

    /// <summary>Further servers of the same model. They share the work, and stand in for one that is away.</summary>
    public IReadOnlyList<Uri> MoreUrls { get; init; } = [];

    /// <summary>Headers for every request to every server, such as <c>Authorization</c>.</summary>
    /// <remarks>Their values are treated as secrets: they are never printed or stored.</remarks>
    public IReadOnlyDictionary<string, string> Headers { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The model's name on the server.</summary>
    public required string Model { get; init; }

    /// <summary>The number of levels that the model has, from 1 to 64.</summary>
    public required int LevelCount { get; init; }

    /// <summary>Makes a level's <c>config</c>. The default is <c>{"level": 0}</c> and so on.</summary>
    public Func<int, JsonObject> Config { get; init; } = level => new() { ["level"] = level };

    /// <summary>The most requests in flight to each server, from 1 to 1,024.</summary>
    /// <remarks>The default is 1, since many servers answer one at a time.</remarks>
    public int MaxConcurrency { get; init; } = 1;

    /// <summary>How long one request may take, up to 24 days. The default is an hour.</summary>
    /// <remarks>A slower request fails its sample, unless the server was away or may have queued it.</remarks>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromHours(1);

    /// <summary>How long a solve waits while every server is away. The default is ten minutes.</summary>
    /// <remarks>The run then ends with a <see cref="SolverUnavailableException"/>, and no sample is blamed.</remarks>
    public TimeSpan MaxOutage { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>How often a request is sent again while connecting, with growing pauses. The default is 3.</summary>
    /// <remarks>In a run, an input that was lost more often than this is tested for crashing the server.</remarks>
    public int Retries { get; init; } = 3;

    internal IEnumerable<Uri> AllUrls => MoreUrls.Prepend(Url);

    /// <summary>An address without the password or query that it may hold.</summary>
    internal static string AddressOf(Uri? url) =>
        url is { IsAbsoluteUri: true }
            ? url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/')
            : $"{url}";

    internal void Check()
    {
        string? fault = this switch
        {
            { Model: null or "" } or { Config: null } => "Model and Config must be given",
            { MoreUrls: null } or { Headers: null } => "MoreUrls and Headers may be empty, but not null",
            { LevelCount: < 1 or > 64 } => $"LevelCount must be from 1 to 64, not {LevelCount}",
            { MaxConcurrency: < 1 or > MostRequests } =>
                $"MaxConcurrency must be from 1 to {MostRequests}, not {MaxConcurrency}",
            { Timeout.TotalDays: <= 0 or > 24 } => $"Timeout must be positive and at most 24 days, not {Timeout}",
            { MaxOutage.Ticks: < 0 } => "MaxOutage must not be negative. TimeSpan.MaxValue waits for ever",
            { Retries: < 0 } => $"Retries must not be negative, but is {Retries}",
            _ => FaultOfUrls(),
        };
        if (fault is not null)
        {
            throw new ArgumentException($"{fault}.");
        }
    }

    private string? FaultOfUrls()
    {
        HashSet<string> seen = [];
        foreach (var url in AllUrls)
        {
            if (url is not { IsAbsoluteUri: true, Scheme: "http" or "https" })
            {
                return $"Url must start with http:// or https://, unlike '{AddressOf(url)}'";
            }

            if (!seen.Add(AddressOf(url)))
            {
                return $"The server {AddressOf(url)} is named twice. Raise MaxConcurrency to send it more requests";
            }
        }

        return null;
    }

    // The record's own text would show the password of an address.
    private bool PrintMembers(StringBuilder text)
    {
        var culture = CultureInfo.InvariantCulture;
        text.Append(culture, $"Url = {AddressOf(Url)}, ")
            .Append(culture, $"MoreUrls = [{string.Join(", ", MoreUrls?.Select(AddressOf) ?? [])}], ")
            .Append(culture, $"Headers = {Headers?.Count} hidden, Model = {Model}, LevelCount = {LevelCount}, ")
            .Append(culture, $"MaxConcurrency = {MaxConcurrency}, Timeout = {Timeout}, ")
            .Append(culture, $"MaxOutage = {MaxOutage}, Retries = {Retries}");
        return true;
    }
}
