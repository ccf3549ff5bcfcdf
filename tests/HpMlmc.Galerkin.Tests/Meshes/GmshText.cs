using System.Text;
using static System.FormattableString;

namespace HpMlmc.Galerkin.Tests;

/// <summary>Makes and edits the text of Gmsh files.</summary>
internal static class GmshText
{
    public static string Of(string fixture) => File.ReadAllText(MeshProbe.Fixture(fixture));

    public static Mesh Parse(string text) => Parse(Encoding.UTF8.GetBytes(text));

    public static Mesh Parse(string text, GmshOptions options) =>
        Mesh.ReadGmshStream(new MemoryStream(Encoding.UTF8.GetBytes(text)), options);

    public static Mesh Parse(byte[] bytes) => Mesh.ReadGmshStream(new MemoryStream(bytes));

    /// <summary>A file of format 2.2 with the given lines.</summary>
    public static string With(string[] nodes, string[] elements) =>
        Invariant(
            $"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{nodes.Length}\n{string.Join('\n', nodes)}\n$EndNodes\n"
        ) + Invariant($"$Elements\n{elements.Length}\n{string.Join('\n', elements)}\n$EndElements\n");

    /// <summary>Edits the rows of words that follow a section's count.</summary>
    public static string Edit(this string text, string section, Func<IEnumerable<string[]>, IEnumerable<string[]>> edit)
    {
        string[] lines = text.Split('\n');
        var (first, end) = (Array.IndexOf(lines, "$" + section) + 2, Array.IndexOf(lines, "$End" + section));
        var rows = edit(lines[first..end].Select(line => line.Split(' '))).Select(words => string.Join(' ', words));
        return string.Join('\n', [.. lines[..first], .. rows, .. lines[end..]]);
    }
}
