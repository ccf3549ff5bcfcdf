using System.Net;

namespace HpMlmc.Reporting.Content;

/// <summary>The one way for text to enter a page.</summary>
internal static class Html
{
    /// <summary>
    /// Text that stays text in an element or a quoted attribute. Control characters, which HTML forbids, become U+FFFD.
    /// </summary>
    public static string Escape(string? text) =>
        WebUtility.HtmlEncode(
            string.Concat((text ?? "").Select(c => char.IsControl(c) && c is not ('\n' or '\r' or '\t') ? '\uFFFD' : c))
        );

    /// <summary>An element that holds only text, or nothing if there is no text.</summary>
    public static string Element(string tag, string? text, string? style = null) =>
        string.IsNullOrEmpty(text) ? "" : $"<{tag}{(style is null ? "" : $" class='{style}'")}>{Escape(text)}</{tag}>";
}
