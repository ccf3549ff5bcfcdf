using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace HpMlmc.UmBridge;

/// <summary>Exchanges JSON with one server: the limit on requests in flight, the time-out, the retries and the errors.</summary>
internal sealed class Connection(UmBridgeOptions options) : IDisposable
{
    private const int MostReplyBytes = 1 << 29;
    private const int MostQuotedCharacters = 500;

    private readonly SemaphoreSlim _slots = new(options.MaxConcurrency);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = !options.Url.IsLoopback, AllowAutoRedirect = false })
    {
        Timeout = options.Timeout,
        MaxResponseContentBufferSize = MostReplyBytes,
    };

    // Without any password that the address holds.
    private readonly string _address = options.Url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/');

    /// <summary>Posts a request, or with none gets the endpoint, and reads the reply.</summary>
    /// <exception cref="UmBridgeException">There is no reply, or it is an error or not what <paramref name="read"/> expects.</exception>
    public async Task<T> AskAsync<T>(string endpoint, JsonObject? request, Func<JsonElement, T> read, CancellationToken cancellation)
    {
        (HttpStatusCode status, string text) = await SendAsync(endpoint, request?.ToJsonString(), cancellation).ConfigureAwait(false);
        try
        {
            using JsonDocument reply = JsonDocument.Parse(text);
            if (reply.RootElement.TryGetProperty("error", out JsonElement error) && error.ValueKind != JsonValueKind.Null)
            {
                string detail = error.ValueKind == JsonValueKind.Object ? string.Join(": ", error.EnumerateObject().Select(part => part.Value)) : $"{error}";
                throw Failure($"answered {endpoint} with an error: {Shorten(detail)}");
            }

            return status == HttpStatusCode.OK ? read(reply.RootElement) : throw Failure($"answered {endpoint} with status {(int)status}: {Shorten(text)}");
        }
        catch (Exception cause) when (cause is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            // Python writes NaN and Infinity as bare words, and C++ as null.
            string what = status != HttpStatusCode.OK ? $"status {(int)status}"
                : endpoint == "Evaluate" && new[] { "NaN", "Infinity", "null" }.Any(text.Contains) ? "a value that is NaN or infinite"
                : cause is JsonException ? "something that is no JSON"
                : "JSON that the protocol does not provide for";
            throw Failure($"answered {endpoint} with {what}: {Shorten(text)}", cause);
        }
    }

    public UmBridgeException Failure(string what, Exception? cause = null) => new($"The UM-Bridge server at {_address} {what}", cause);

    public void Dispose()
    {
        _http.Dispose();
        _slots.Dispose();
    }

    private static string Shorten(string text) =>
        (text.Length > MostQuotedCharacters ? text[..MostQuotedCharacters] + "…" : text).ReplaceLineEndings(" ");

    private async Task<(HttpStatusCode, string)> SendAsync(string endpoint, string? body, CancellationToken cancellation)
    {
        await _slots.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            for (int attempt = 0; ; attempt++)
            {
                try
                {
                    using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, $"{_address}/{endpoint}");
                    request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
                    using HttpResponseMessage response = await _http.SendAsync(request, cancellation).ConfigureAwait(false);
                    if ((int)response.StatusCode is not (502 or 503 or 504) || attempt == options.Retries)
                    {
                        byte[] bytes = await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false);
                        return (response.StatusCode, Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF'));
                    }
                }
                catch (HttpRequestException cause) when (cause.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
                {
                    throw Failure($"answered {endpoint} with more than {MostReplyBytes >> 20} MB.", cause);
                }
                catch (HttpRequestException cause)
                {
                    if (attempt == options.Retries)
                    {
                        throw Failure($"could not be reached in {attempt + 1} attempts: {cause.GetBaseException().Message}", cause);
                    }
                }
                catch (TaskCanceledException cause) when (!cancellation.IsCancellationRequested)
                {
                    throw Failure(FormattableString.Invariant($"did not answer {endpoint} within the time-out of {options.Timeout.TotalSeconds} s."), cause);
                }

                await Task.Delay(TimeSpan.FromSeconds(Math.Min(0.1 * Math.Pow(3, attempt), 30)), cancellation).ConfigureAwait(false);
            }
        }
        finally
        {
            _slots.Release();
        }
    }
}
