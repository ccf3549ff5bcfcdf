namespace HpMlmc.Galerkin;

/// <summary>The sections that are particular to format 4.1, where nodes and elements come in blocks by entity.</summary>
internal sealed class GmshFormat4(GmshScanner scanner, GmshContent content) : IGmshFormat
{
    public bool TryReadSection()
    {
        Action? read = scanner.Section switch
        {
            "Entities" => () => ReadEntities(isPartitioned: false),
            "PartitionedEntities" => ReadPartitionedEntities,
            "Nodes" => ReadNodes,
            "Elements" => ReadElements,
            _ => null,
        };
        if (read is null)
        {
            return false;
        }

        scanner.BeginData();
        read();
        return true;
    }

    public int BeginPeriodicLinks()
    {
        scanner.BeginData();
        return scanner.Count("periodic links");
    }

    public void SkipPeriodicTransform() => scanner.SkipDoubles(scanner.Count("entries of a matrix"));

    private void ReadPartitionedEntities()
    {
        _ = scanner.Size();
        ReadIntegers("ghost entities", 2);
        ReadEntities(isPartitioned: true);
    }

    private void ReadEntities(bool isPartitioned)
    {
        int[] counts = [scanner.Count("points"), scanner.Count("curves"), scanner.Count("surfaces"), scanner.Count("volumes")];
        for (var dimension = 0; dimension < counts.Length; dimension++)
        {
            for (var i = 0; i < counts[dimension]; i++)
            {
                ReadEntity(dimension, isPartitioned);
            }
        }
    }

    private void ReadEntity(int dimension, bool isPartitioned)
    {
        var (tag, parentDimension) = (scanner.Int(), dimension);
        if (isPartitioned)
        {
            (parentDimension, _) = (scanner.Int(), scanner.Int());
            ReadIntegers("partitions");
        }

        // The position, or the bounding box.
        scanner.SkipDoubles(dimension == 0 ? 3 : 6);
        var groups = ReadIntegers("physical groups");
        if (dimension > 0)
        {
            ReadIntegers("bounding entities");
        }

        // A cut between two partitions carries the groups of its surface.
        if (dimension == 1 && parentDimension == 1)
        {
            content.CurveGroups[tag] = groups;
        }
    }

    private void ReadNodes() => ReadBlocks("nodes", (dimension, _, isParametric, count) =>
    {
        long[] tags = [.. Enumerable.Range(0, count).Select(_ => scanner.Size())];
        foreach (var tag in tags)
        {
            content.ReadNode(scanner, tag);
            scanner.SkipDoubles(isParametric == 0 ? 0 : dimension);
        }
    });

    private void ReadElements()
    {
        Func<long> readTag = scanner.Size;
        ReadBlocks("elements", (_, entity, type, count) =>
        {
            for (var i = 0; i < count; i++)
            {
                content.ReadElement(scanner, readTag, scanner.Size(), type, entity, group: 0);
            }
        });
    }

    // A block's head holds the entity's dimension and tag, one number that depends on the section, and the count.
    private void ReadBlocks(string what, Action<int, int, int, int> readBlock)
    {
        var (blocks, total) = (scanner.Count("blocks", 4), scanner.Count(what, 2));
        _ = (scanner.Size(), scanner.Size());
        var found = 0L;
        for (var block = 0; block < blocks; block++)
        {
            var (dimension, entity, kind, count) = (scanner.Int(), scanner.Int(), scanner.Int(), scanner.Count(what, 2));
            readBlock(dimension, entity, kind, count);
            found += count;
        }

        if (found != total)
        {
            throw scanner.Error($"The section claims {total} {what}, but its blocks hold {found}.");
        }
    }

    private int[] ReadIntegers(string what, int numbersEach = 1) =>
        [.. Enumerable.Range(0, numbersEach * scanner.Count(what, numbersEach)).Select(_ => scanner.Int())];
}
