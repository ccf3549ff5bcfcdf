using System.Buffers;
using System.Text.Json;

namespace HpMlmc.Storage;

/// <summary>The file of the latest estimate. One array of a field may be more than any single buffer holds.</summary>
internal static class EstimateFile
{
    private const string Kind = "estimate";
    private const string Remedy = "Run the study again to have it written from the stored samples.";

    public static void Write(string path, MlmcResult estimate) => CheckedFile.Write(path, Kind, content =>
        {
            // With a writer of our own, the converter of arrays can flush it as it goes.
            using var writer = new Utf8JsonWriter(content);
            JsonSerializer.Serialize(writer, estimate, StorageJson.Default.MlmcResult);
        });

    /// <exception cref="MlmcException">The file is missing, damaged or of a newer format.</exception>
    public static MlmcResult Read(string path) => CheckedFile.Read(path, Kind, Remedy, (content, _) =>
        {
            var reader = new Utf8JsonReader(Piece.ReadAll(content));
            return JsonSerializer.Deserialize(ref reader, StorageJson.Default.MlmcResult)
                ?? throw new InvalidDataException("it holds no estimate");
        });

    private sealed class Piece : ReadOnlySequenceSegment<byte>
    {
        private const int MostBytes = 1 << 17;

        private Piece(Stream content, long start)
        {
            byte[] bytes = new byte[MostBytes];
            Memory = bytes.AsMemory(0, content.ReadAtLeast(bytes, MostBytes, throwOnEndOfStream: false));
            RunningIndex = start;
        }

        public static ReadOnlySequence<byte> ReadAll(Stream content)
        {
            var first = new Piece(content, 0);
            var last = first;
            while (last.Memory.Length == MostBytes)
            {
                var next = new Piece(content, last.RunningIndex + MostBytes);
                last.Next = next;
                last = next;
            }

            return new ReadOnlySequence<byte>(first, 0, last, last.Memory.Length);
        }
    }
}
