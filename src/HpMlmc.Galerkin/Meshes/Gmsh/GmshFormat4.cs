namespace HpMlmc.Galerkin;

/// <summary>
/// The sections that are particular to format 4, where nodes and elements come in blocks by entity. Version 4.0 orders
/// some numbers differently from 4.1, and its tags are narrower.
/// </summary>
internal sealed class GmshFormat4(GmshScanner scanner, GmshContent content, bool isVersion40) : IGmshFormat
{
    private readonly Func<long> _readTag = isVersion40 ? scanner.Tag : scanner.Size;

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
        return scanner.Plausible(_readTag(), "periodic links");
    }

    public List<(long Copy, long Original)> ReadPeriodicNodes()
    {
        if (!isVersion40)
        {
            scanner.SkipDoubles(scanner.Count("entries of a matrix"));
        }

        // Version 4.0 announces a matrix by a word, or in binary by a negative count.
        long count = isVersion40 && !scanner.IsBinaryFile && scanner.Accept("Affine"u8) ? -1 : scanner.Size();
        if (isVersion40 && count < 0)
        {
            scanner.SkipDoubles(IGmshFormat.MatrixEntries);
            count = scanner.Size();
        }

        var pairs = Enumerable.Range(0, scanner.Plausible(count, "periodic nodes", 2));
        return [.. pairs.Select(_ => (_readTag(), _readTag()))];
    }

    private void ReadPartitionedEntities()
    {
        content.PartitionCount = scanner.Size();
        ReadIntegers("ghost entities", 2);
        ReadEntities(isPartitioned: true);
    }

    private void ReadEntities(bool isPartitioned)
    {
        int[] counts =
        [
            scanner.Count("points"),
            scanner.Count("curves"),
            scanner.Count("surfaces"),
            scanner.Count("volumes"),
        ];
        for (int dimension = 0; dimension < counts.Length; dimension++)
        {
            for (int i = 0; i < counts[dimension]; i++)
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
            int[] partitions = ReadIntegers("partitions");
            content.Partitions.UnionWith(dimension == 2 ? partitions : []);
        }

        // The position, or the bounding box.
        scanner.SkipDoubles(dimension == 0 && !isVersion40 ? 3 : 6);
        int[] groups = ReadIntegers("physical groups");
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
            // Version 4.1 lists a block's tags before its coordinates.
            var tags = Enumerable.Range(0, count).Select(_ => _readTag());
            foreach (long tag in isVersion40 ? tags : [.. tags])
            {
                content.ReadNode(scanner, tag);
                scanner.SkipDoubles(isParametric == 0 ? 0 : dimension);
            }
        });

    private void ReadElements() => ReadBlocks("elements", (_, entity, type, count) =>
        {
            for (int i = 0; i < count; i++)
            {
                content.ReadElement(scanner, _readTag, _readTag(), type, entity, group: 0);
            }
        });

    // A block's head holds the entity's dimension and tag, one number that depends on the section, and the count.
    private void ReadBlocks(string what, Action<int, int, int, int> readBlock)
    {
        var (blocks, total) = (scanner.Count("blocks", 4), scanner.Count(what, 2));
        if (!isVersion40)
        {
            // The least and the greatest tag.
            _ = (scanner.Size(), scanner.Size());
        }

        long found = 0L;
        for (int block = 0; block < blocks; block++)
        {
            var (dimension, entity, kind, count) = (
                scanner.Int(),
                scanner.Int(),
                scanner.Int(),
                scanner.Count(what, 2)
            );
            (dimension, entity) = isVersion40 ? (entity, dimension) : (dimension, entity);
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
