using System.Diagnostics;
using System.Text;

namespace HpMlmc.UmBridge.Http;

/// <summary>Exchanges text with one server over HTTP, and says how an exchange failed.</summary>
internal sealed class Connection(Uri url, SecretHeaders headers, TimeSpan timeout) : IDisposable
{
    private const int MostReplyBytes = 1 << 29;

    // A longer body may trail its headers merely because it is long.
    private const int MostStalledBytes = 1 << 16;

    // Half of the 40 ms for which Linux delays an acknowledgement. Other systems wait longer.
    private static readonly TimeSpan Stall = TimeSpan.FromMilliseconds(20);

    private readonly HttpClient _http = new(Dialer.HandlerFor(url)) { Timeout = Timeout.InfiniteTimeSpan };
    private readonly string _address = UmBridgeOptions.AddressOf(url);
    private volatile bool _stallsWhenKeptAlive;

    /// <summary>Posts a body, or with none gets the endpoint. A failure counts the earlier attempts.</summary>
    /// <remarks>A solve's time limit takes the place of the time-out, if it is shorter.</remarks>
    /// <exception cref="UmBridgeException">No whole reply came.</exception>
    public async Task<Reply> SendAsync(
        string endpoint,
        string? body,
        int earlierAttempts,
        TimeSpan? solveLimit,
        CancellationToken cancellation
    )
    {
        (var allowed, string bound) =
            solveLimit < timeout
                ? (solveLimit.Value, "before the solve went past its time limit")
                : (timeout, "within the time-out");
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(allowed);
        try
        {
            return await ExchangeAsync(endpoint, body, limit.Token).ConfigureAwait(false);
        }
        catch (Exception cause) when (cause is HttpRequestException or IOException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            string reason = Quote(cause.GetBaseException().Message);
            string attempts = earlierAttempts > 0 ? $" in {earlierAttempts + 1} attempts" : "";
            (string what, var fault) = cause switch
            {
                _ when limit.IsCancellationRequested => (
                    FormattableString.Invariant($"did not answer {endpoint} {bound} of {allowed.TotalSeconds} s."),
                    Fault.TimedOut
                ),
                HttpRequestException { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded } => (
                    $"answered {endpoint} with more than {MostReplyBytes >> 20} MB.",
                    Fault.BadAnswer
                ),
                _ when NeverConnected(cause) => ($"could not be reached{attempts}: {reason}", Fault.Declined),
                _ => ($"broke off during {endpoint}{attempts}: {reason}", Fault.Lost),
            };
            throw Failure(what, cause, fault);
        }
    }

    public UmBridgeException Failure(string what, Exception? cause = null, Fault fault = Fault.BadAnswer) =>
        new($"The UM-Bridge server at {_address} {what}", headers.Screen(cause), fault);

    /// <inheritdoc cref="SecretHeaders.Quote"/>
    public string Quote(string text) => headers.Quote(text);

    public void Dispose() => _http.Dispose();

    private static bool NeverConnected(Exception cause) =>
        cause is OperationCanceledException { InnerException: TimeoutException }
        || (cause as HttpRequestException)?.HttpRequestError
            is HttpRequestError.NameResolutionError
                or HttpRequestError.ConnectionError
                or HttpRequestError.SecureConnectionError
                or HttpRequestError.ProxyTunnelError;

    private async Task<Reply> ExchangeAsync(string endpoint, string? body, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(
            body is null ? HttpMethod.Get : HttpMethod.Post,
            $"{_address}/{endpoint}"
        );
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        request.Headers.ConnectionClose = _stallsWhenKeptAlive;
        headers.AddTo(request.Headers);
        using var response = await _http
            .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation)
            .ConfigureAwait(false);
        long headersCame = Stopwatch.GetTimestamp();
        await response.Content.LoadIntoBufferAsync(MostReplyBytes, cancellation).ConfigureAwait(false);
        byte[] bytes = await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false);

        // The C++ server writes headers and body apart, and its system holds the body until ours has acknowledged the
        // headers, which ours delays on a connection that has been used before. Closing a connection sends all at once.
        if (bytes.Length <= MostStalledBytes && Stopwatch.GetElapsedTime(headersCame) > Stall)
        {
            _stallsWhenKeptAlive = true;
        }

        return new Reply(
            (int)response.StatusCode,
            Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF'),
            response.Headers.TryGetValues("EXCEPTION_WHAT", out var what) ? string.Join(' ', what) : null
        );
    }
}
