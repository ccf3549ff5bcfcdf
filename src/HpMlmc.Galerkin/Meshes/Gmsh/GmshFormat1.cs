namespace HpMlmc.Galerkin;

/// <summary>The two sections of format 1, which is text and has no header, no names and no periodic curves.</summary>
internal static class GmshFormat1
{
    public const string Nodes = "NOD",
        Elements = "ELM";

    public static void ReadNodes(GmshScanner scanner, GmshContent content)
    {
        for (int remaining = scanner.Count("nodes", 4); remaining > 0; remaining--)
        {
            content.ReadNode(scanner, scanner.Tag());
        }
    }

    public static void ReadElements(GmshScanner scanner, GmshContent content)
    {
        Func<long> readTag = scanner.Tag;
        for (int remaining = scanner.Count("elements", 6); remaining > 0; remaining--)
        {
            // The last number counts the element's nodes, which its type tells too.
            var (tag, type, group, entity, _) = (readTag(), scanner.Int(), scanner.Int(), scanner.Int(), scanner.Int());
            content.ReadElement(scanner, readTag, tag, type, entity, group);
        }
    }
}
