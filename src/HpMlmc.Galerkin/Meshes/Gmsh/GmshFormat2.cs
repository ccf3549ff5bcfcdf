namespace HpMlmc.Galerkin;

/// <summary>The sections that are particular to format 2. Their counts are text even in a binary file.</summary>
internal sealed class GmshFormat2(GmshScanner scanner, GmshContent content) : IGmshFormat
{
    private readonly Func<long> _readTag = scanner.Tag;

    public bool TryReadSection()
    {
        switch (scanner.Section)
        {
            case "Nodes" or "ParametricNodes":
                ReadNodes(isParametric: scanner.Section != "Nodes");
                return true;
            case "Elements":
                ReadElements();
                return true;
            default:
                return false;
        }
    }

    public int BeginPeriodicLinks() => scanner.Count("periodic links");

    public List<(long Copy, long Original)> ReadPeriodicNodes()
    {
        scanner.SkipDoubles(scanner.Accept("Affine"u8) ? IGmshFormat.MatrixEntries : 0);
        return [.. Enumerable.Range(0, scanner.Count("periodic nodes", 2)).Select(_ => (_readTag(), _readTag()))];
    }

    private void ReadNodes(bool isParametric)
    {
        int count = scanner.Count("nodes", 4);
        scanner.BeginData();
        for (int i = 0; i < count; i++)
        {
            content.ReadNode(scanner, scanner.Tag());
            if (isParametric)
            {
                var (dimension, _) = (scanner.Int(), scanner.Int());
                scanner.SkipDoubles(dimension % 3);
            }
        }
    }

    private void ReadElements()
    {
        int remaining = scanner.Count("elements", 4);
        scanner.BeginData();
        while (remaining > 0)
        {
            if (!scanner.IsBinaryFile)
            {
                ReadElement(scanner.Tag(), scanner.Int(), scanner.Int());
                remaining--;
                continue;
            }

            var (type, count, labels) = (scanner.Int(), scanner.Int(), scanner.Int());
            if (count < 0 || count > remaining)
            {
                throw scanner.Error($"A block claims {count} elements, but the section has {remaining} left.");
            }

            for (int i = 0; i < count; i++, remaining--)
            {
                ReadElement(scanner.Tag(), type, labels);
            }
        }
    }

    // The labels are the physical group, the entity, a count of partitions, the own one, and those of ghosts.
    private void ReadElement(long tag, int type, int labels)
    {
        scanner.Plausible(labels, "tags of an element");
        var (group, entity) = (labels > 0 ? scanner.Int() : 0, labels > 1 ? scanner.Int() : 0);
        for (int i = 2; i < labels; i++)
        {
            if (scanner.Int() is > 0 and var partition && i == 3)
            {
                content.Partitions.Add(partition);
            }
        }

        content.ReadElement(scanner, _readTag, tag, type, entity, group);
    }
}
