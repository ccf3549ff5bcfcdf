using System.Text;

namespace HpMlmc.Samples;

/// <summary>Keeps symbols from a console that would garble them, as Windows' does by default.</summary>
public static class Symbols
{
    /// <summary>The text with symbols if the console writes UTF-8, and else the plain one.</summary>
    public static string Or(string symbols, string plain) =>
        Console.OutputEncoding.CodePage == Encoding.UTF8.CodePage ? symbols : plain;
}
