using System.Text;

namespace HpMlmc.Platform;

/// <summary>Spells out our symbols where the console's encoding lacks them, as Windows' does by default.</summary>
internal static class ConsoleText
{
    // Even ±, which most code pages have, is garbled when redirected output is read in another of them.
    private static readonly (string Symbol, string Spelling)[] Spellings =
    [
        ("log²ε", "log(eps)^2"),
        ("10¹²", "1e12"),
        ("±", "+/-"),
        ("κ₁", "kappa1"),
        ("κ₂", "kappa2"),
        ("γ₁", "gamma1"),
        ("ε^", "eps^"),
        ("′", "'"),
        ("…", "..."),
        ("−", "-"),
        ("∞", "Infinity"),
    ];

    /// <summary>The text as the console can show it. What is stored or compared must not pass through here.</summary>
    public static string Fit(string text) => Ascii.IsValid(text) ? text : Fit(text, Console.OutputEncoding);

    public static string Fit(string text, Encoding console) =>
        console.CodePage == Encoding.UTF8.CodePage || console.CodePage == Encoding.Unicode.CodePage
            ? text
            : Spellings.Aggregate(text, (plain, one) => plain.Replace(one.Symbol, one.Spelling));
}
