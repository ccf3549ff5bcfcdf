using System.Text.Json;
using System.Text.RegularExpressions;
using HpMlmc.UmBridge.Http;

namespace HpMlmc.UmBridge.Protocol;

/// <summary>Turns a reply into a value, or into an error that names its cause and its kind.</summary>
internal static partial class ReplyReader
{
    private const int Ok = 200;

    /// <exception cref="UmBridgeException">The reply is an error, or cannot be read.</exception>
    public static T Read<T>(Connection from, string endpoint, Reply reply, Func<JsonElement, T> read)
    {
        var fault = FaultOf(reply.Status);
        UmBridgeException Failure(string what, string text, Exception? cause = null) =>
            from.Failure(
                $"answered {endpoint} with {what}{(text.Length == 0 ? " and no text." : $": {from.Quote(text)}")}",
                cause,
                fault
            );

        if (reply.Thrown is not null)
        {
            fault = LostJob().IsMatch(reply.Thrown) ? Fault.JobLost : fault;
            throw Failure(fault == Fault.JobLost ? "the loss of its job" : "an exception", reply.Thrown);
        }

        try
        {
            using var json = JsonDocument.Parse(reply.Body);
            if (json.RootElement.TryGetProperty("error", out var error) && error.ValueKind != JsonValueKind.Null)
            {
                string[] parts =
                    error.ValueKind == JsonValueKind.Object
                        ? [.. error.EnumerateObject().Select(part => $"{part.Value}")]
                        : [$"{error}"];

                // A server that has come back without the model says nothing about the input.
                fault = parts.Contains("ModelNotFound") ? Fault.Declined : fault;
                string what = fault == Fault.BadAnswer ? "an error" : $"status {reply.Status}";
                throw Failure(what, string.Join(": ", parts));
            }

            return reply.Status == Ok ? read(json.RootElement) : throw Failure($"status {reply.Status}", reply.Body);
        }
        catch (Exception cause)
            when (cause is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            string what =
                reply.Status != Ok ? $"status {reply.Status}"
                : HoldsNonFiniteOutput(reply.Body) ? "a value that is not finite (NaN or infinite)"
                : cause is JsonException ? "something that is no JSON"
                : "JSON that the protocol does not provide for";
            throw Failure(what, reply.Body, cause);
        }
    }

    public static T[] Items<T>(this JsonElement array, Func<JsonElement, T> item) =>
        [.. array.EnumerateArray().Select(item)];

    private static Fault FaultOf(int status) =>
        status switch
        {
            401 or 403 or 407 => Fault.Denied,

            // A gateway with no server behind it answers 404 or 503, or redirects to a page that says so.
            (>= 300 and < 400) or 404 or 408 or 429 or 503 => Fault.Declined,
            502 or 504 => Fault.Lost,
            _ => Fault.BadAnswer,
        };

    private static bool HoldsNonFiniteOutput(string body) =>
        body.IndexOf("\"output\"", StringComparison.Ordinal) is >= 0 and var start && NonFinite().IsMatch(body, start);

    // UM-Bridge's load balancer is a C++ server whose model is a client of the job. These are the words in which that
    // client throws when a connection fails. A model's own error reaches us in others.
    [GeneratedRegex(@"^(GET|POST) \w+ failed with error type '")]
    private static partial Regex LostJob();

    // Python's server writes nan and inf, its json module NaN and Infinity, and C++ null.
    [GeneratedRegex(@"\b(nan|inf|infinity|null)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NonFinite();
}
