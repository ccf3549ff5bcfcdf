using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;

namespace HpMlmc.Storage;

/// <summary>A file of sample blocks, marked with the run that they belong to.</summary>
/// <remarks>What a block holds is up to <see cref="SampleBlock"/>, which is told the file's format.</remarks>
internal static class SampleFile
{
    private const string Kind = "samples";
    private const string Remedy = "Restore it, or delete it to have its samples computed again.";

    public static void Write(string path, string runId, SampleLedger ledger, IEnumerable<SampleStream> streams)
    {
        (SampleStream Stream, SampleBlock Block)[] blocks =
        [
            .. streams.SelectMany(stream => ledger.Blocks(stream).Select(block => (stream, block))),
        ];
        CheckedFile.Write(path, Kind, content =>
        {
            var writer = new BinaryWriter(content);
            writer.Write(runId);
            writer.Write(blocks.Length);
            foreach ((var stream, var block) in blocks)
            {
                writer.Write(stream.Level);
                writer.Write(StreamCode.Of(stream));
                block.Write(writer);
            }
        });
    }

    /// <summary>Adds the samples of a run's level to a ledger.</summary>
    /// <returns>False if the level has no file.</returns>
    /// <exception cref="MlmcException">The file is damaged, or another run's or level's.</exception>
    public static bool AddLevelTo(SampleLedger ledger, RunFolder folder, int level, string runId)
    {
        string path = folder.Level(level);
        if (!Succession.Exists(path))
        {
            return false;
        }

        foreach ((var stream, var block) in Read(path, runId))
        {
            ledger.Add(
                stream.Level == level
                    ? stream
                    : throw new MlmcException($"'{path}' holds another level's samples. {Remedy}"),
                block
            );
        }

        return true;
    }

    /// <summary>
    /// Adds a file's samples to a ledger, unless the file is missing or damaged. They are then computed again.
    /// </summary>
    public static bool TryAddTo(SampleLedger ledger, string path, string runId)
    {
        try
        {
            foreach ((var stream, var block) in Read(path, runId))
            {
                ledger.Add(stream, block);
            }

            return true;
        }
        catch (MlmcException failure) when (failure is not ScratchException)
        {
            return false;
        }
    }

    /// <summary>Whether a file is sound and holds this run's samples.</summary>
    public static bool BelongsTo(string path, string runId)
    {
        try
        {
            return CheckedFile.Read(path, Kind, "", (content, _) => new BinaryReader(content).ReadString() == runId);
        }
        catch (MlmcException)
        {
            return false;
        }
    }

    /// <exception cref="MlmcException">The file is missing, damaged, or another run's.</exception>
    public static IReadOnlyList<(SampleStream Stream, SampleBlock Block)> Read(string path, string runId) =>
        Read(path, runId, skims: false, (reader, format, stream) =>
        {
            var block = SampleBlock.Read(reader, format);

            // Format 2 has the solves of a fit in the place of a table's rows.
            if (format < 3 && stream.Design == Designs.Fit.PolynomialDesign.Number)
            {
                (block.Solves, block.Rows) = (block.Rows, SampleRows.None);
            }

            return block;
        });

    /// <summary>Which samples a file has, read quickly and unchecked. One that cannot be read has none.</summary>
    public static IReadOnlyList<(SampleStream Stream, BlockOutline Block)> Outlines(string path, string runId)
    {
        try
        {
            return Read(path, runId, skims: true, (reader, format, _) => SampleBlock.ReadOutline(reader, format));
        }
        catch (Exception failure) when (failure is MlmcException or FormatException or ArgumentException)
        {
            // With no checksum, damage may show as any impossible count.
            return [];
        }
    }

    private static List<(SampleStream, T)> Read<T>(
        string path,
        string runId,
        bool skims,
        Func<BinaryReader, int, SampleStream, T> readBlock
    )
    {
        List<(SampleStream, T)> Blocks(Stream content, int format)
        {
            var reader = new BinaryReader(content);
            if (reader.ReadString() != runId)
            {
                throw new InvalidDataException("it belongs to another run");
            }

            var blocks = new List<(SampleStream, T)>();
            for (int left = reader.ReadInt32(); left > 0; left--)
            {
                var stream = StreamCode.Stream(reader.ReadInt32(), reader.ReadInt32());
                blocks.Add((stream, readBlock(reader, format, stream)));
            }

            return blocks;
        }

        return CheckedFile.Read(path, Kind, Remedy, Blocks, skims);
    }
}
