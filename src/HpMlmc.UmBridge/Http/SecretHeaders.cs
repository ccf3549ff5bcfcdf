using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;

namespace HpMlmc.UmBridge.Http;

/// <summary>The user's headers. They go into requests, and are struck from whatever a server echoes.</summary>
internal sealed class SecretHeaders
{
    private const int MostQuotedCharacters = 500;

    private static readonly string[] Reserved = ["Connection", "Transfer-Encoding"];

    private readonly (string Name, string Value)[] _headers;
    private readonly string[] _secrets;

    /// <exception cref="ArgumentException">HTTP does not allow a name or a value.</exception>
    public SecretHeaders(IReadOnlyDictionary<string, string> headers)
    {
        _headers = [.. headers.Select(header => Checked(header.Key, header.Value))];

        // A server may echo the token of "Bearer token" alone. The longest go first, since one may hold another.
        _secrets =
        [
            .. _headers
                .SelectMany(header => (string[])[header.Value, header.Value.Split(' ', 2)[^1].Trim()])
                .SelectMany(Spellings)
                .Distinct()
                .OrderByDescending(secret => secret.Length),
        ];
    }

    public void AddTo(HttpRequestHeaders target)
    {
        foreach ((string name, string value) in _headers)
        {
            target.TryAddWithoutValidation(name, value);
        }
    }

    /// <summary>A server's text, made fit for a message: without secrets, short and on one line.</summary>
    public string Quote(string text)
    {
        text = _secrets.Aggregate(text, (rest, secret) => rest.Replace(secret, "***", StringComparison.Ordinal));
        return (text.Length > MostQuotedCharacters ? text[..MostQuotedCharacters] + "..." : text).ReplaceLineEndings(
            " "
        );
    }

    /// <summary>The cause, or null where there are secrets, since a parser's error repeats its input.</summary>
    public Exception? Screen(Exception? cause) => _secrets.Length == 0 ? cause : null;

    private static (string, string) Checked(string name, string? value)
    {
        using var trial = new HttpRequestMessage();
        if (
            !trial.Headers.TryAddWithoutValidation(name, "")
            || Reserved.Contains(name, StringComparer.OrdinalIgnoreCase)
        )
        {
            // The name is not shown, since it may be a whole line such as "Authorization: secret".
            throw new ArgumentException(
                "Headers holds a name that cannot be sent. A name has no colon or space, "
                    + $"and the client itself sets Content-*, {string.Join(" and ", Reserved)}."
            );
        }

        // A token that was read from a file ends with a line break.
        value = value?.Trim();
        return value is { Length: > 0 } && !value.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? (name, value)
            : throw new ArgumentException($"The header {name} needs a value of printable ASCII on one line.");
    }

    private static string[] Spellings(string secret) =>
        [
            secret,
            secret.Replace("/", "\\/", StringComparison.Ordinal),
            secret.Replace("\"", "\\\"", StringComparison.Ordinal),
            JsonEncodedText.Encode(secret).Value,
            Uri.EscapeDataString(secret),
            WebUtility.HtmlEncode(secret),
        ];
}
