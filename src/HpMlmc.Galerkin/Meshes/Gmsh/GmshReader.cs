using System.Text;

namespace HpMlmc.Galerkin;

/// <summary>Reads the sections of a Gmsh file.</summary>
internal static class GmshReader
{
    private const int MaxBytes = 2_000_000_000;

    public static Mesh Read(Stream stream, string source, GmshOptions options)
    {
        try
        {
            return GmshAssembly.Build(ReadSections(new(WithoutByteOrderMark(ReadAll(stream)))), options);
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException)
        {
            throw new InvalidDataException($"{source}: {error.Message}", error);
        }
    }

    private static ArraySegment<byte> ReadAll(Stream stream)
    {
        long expected = stream.CanSeek ? Math.Max(stream.Length - stream.Position, 0) : 0;
        using var memory = new MemoryStream(Limited(expected));
        byte[] buffer = new byte[1 << 16];
        int count;
        while ((count = stream.Read(buffer)) > 0)
        {
            Limited(memory.Length + count);
            memory.Write(buffer, 0, count);
        }

        return memory.Length > 0
            ? new(memory.GetBuffer(), 0, (int)memory.Length)
            : throw new InvalidDataException("The file is empty, so it is no Gmsh mesh.");

        static int Limited(long size) =>
            size <= MaxBytes ? (int)size : throw new InvalidDataException("The file is larger than 2 GB.");
    }

    private static ArraySegment<byte> WithoutByteOrderMark(ArraySegment<byte> data)
    {
        foreach (
            var encoding in (Encoding[])[Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode]
        )
        {
            // Without a byte order mark, the opening '$' shows the encoding.
            int mark = data.AsSpan().StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
            if (mark > 0 || data.AsSpan().StartsWith(encoding.GetBytes("$M")))
            {
                return encoding is UTF8Encoding
                    ? data[mark..]
                    : Encoding.Convert(encoding, Encoding.UTF8, data.Array!, mark, data.Count - mark);
            }
        }

        return data;
    }

    private static GmshContent ReadSections(GmshScanner scanner)
    {
        var content = new GmshContent();
        IGmshFormat? format = null;
        bool hasElements = false;
        while (scanner.NextSection())
        {
            switch (scanner.Section)
            {
                case "MeshFormat":
                    format = ReadFormat(scanner, content);
                    break;
                case GmshFormat1.Nodes when format is null:
                    GmshFormat1.ReadNodes(scanner, content);
                    break;
                case GmshFormat1.Elements when format is null:
                    GmshFormat1.ReadElements(scanner, content);
                    break;
                case "PhysicalNames":
                    ReadPhysicalNames(scanner, content);
                    break;
                case "Periodic" when format is not null:
                    ReadPeriodicLinks(scanner, format, content);
                    break;
                default:
                    if (format?.TryReadSection() != true)
                    {
                        scanner.SkipSection();
                    }

                    break;
            }

            scanner.EndSection();
            hasElements |= scanner.Section is "Elements" or GmshFormat1.Elements;
        }

        if (format is null && content.Nodes.Count == 0)
        {
            throw new InvalidDataException("This is no Gmsh mesh: it has no $MeshFormat section.");
        }

        return hasElements
            ? content
            : throw scanner.Error($"The file ends with no $Elements. It is truncated, or was saved before meshing.");
    }

    private static IGmshFormat ReadFormat(GmshScanner scanner, GmshContent content)
    {
        var (version, fileType, dataSize) = (scanner.Double(), scanner.Int(), scanner.Int());
        if (version is not ((>= 2 and <= 2.2) or 4 or 4.1))
        {
            throw scanner.Error(
                $"Format {version} cannot be read. Save the mesh with '-format msh41' or '-format msh22'."
            );
        }

        if (fileType is not (0 or 1) || (fileType == 1 && dataSize != 8 && (dataSize != 4 || version < 4)))
        {
            throw scanner.Error($"File type {fileType} with data size {dataSize} is unknown.");
        }

        if (fileType == 1)
        {
            scanner.BeginBinaryFile(dataSize);
        }

        return version < 4 ? new GmshFormat2(scanner, content) : new GmshFormat4(scanner, content, version == 4);
    }

    private static void ReadPhysicalNames(GmshScanner scanner, GmshContent content)
    {
        for (int remaining = scanner.Count("physical names", 2); remaining > 0; remaining--)
        {
            // Format 2.0 gives no dimension, since a number stood for one group in all dimensions.
            long first = scanner.Size();
            var (dimension, tag, text) = scanner.Accept("\""u8)
                ? (1, first, '"' + scanner.RestOfLine())
                : (first, scanner.Size(), scanner.RestOfLine());
            string name = text is ['"', .. var quoted, '"'] ? quoted : text;
            if (dimension == 1 && !string.IsNullOrWhiteSpace(name))
            {
                content.PhysicalCurveNames[tag] = name;
            }
        }
    }

    private static void ReadPeriodicLinks(GmshScanner scanner, IGmshFormat format, GmshContent content)
    {
        for (int remaining = format.BeginPeriodicLinks(); remaining > 0; remaining--)
        {
            var (dimension, entity, _) = (scanner.Int(), scanner.Int(), scanner.Int());
            content.PeriodicLinks.Add(new(dimension, entity, format.ReadPeriodicNodes()));
        }
    }
}
