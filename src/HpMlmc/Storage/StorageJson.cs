using System.Buffers;
using System.Buffers.Text;
using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace HpMlmc.Storage;

/// <summary>The JSON of the stored plans and estimate. Its names are part of the format.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    UseStringEnumConverter = true,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [typeof(DoublesAsBase64), typeof(StoredPlan.Json)]
)]
[JsonSerializable(typeof(RunManifest))]
[JsonSerializable(typeof(StoredPlan))]
[JsonSerializable(typeof(EarlierSolves))]
[JsonSerializable(typeof(MlmcResult))]
[JsonSerializable(typeof(Pulse))]
internal sealed partial class StorageJson : JsonSerializerContext
{
    /// <summary>
    /// Little-endian doubles, since printing a large field's digits would cost more than its samples' moments.
    /// </summary>
    internal sealed class DoublesAsBase64 : JsonConverter<ImmutableArray<double>>
    {
        // Base64 writes three bytes as four characters.
        private const int PieceLetters = 1 << 16;
        private const int PieceBytes = PieceLetters / 4 * 3;

        public override ImmutableArray<double> Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        )
        {
            var letters = reader.HasValueSequence ? reader.ValueSequence : new(reader.ValueSpan.ToArray());

            // Padding adds fewer bytes than a double has.
            double[] values = new double[letters.Length / 4 * 3 / sizeof(double)];
            byte[] buffer = new byte[Math.Min(letters.Length, PieceLetters)];
            var bytes = MemoryMarshal.AsBytes(values.AsSpan());
            while (!letters.IsEmpty)
            {
                var piece = buffer.AsSpan(0, (int)Math.Min(letters.Length, PieceLetters));
                letters.Slice(0, piece.Length).CopyTo(piece);
                letters = letters.Slice(piece.Length);
                bytes =
                    Base64.DecodeFromUtf8(piece, bytes, out _, out int written) == OperationStatus.Done
                        ? bytes[written..]
                        : throw new JsonException("an array is not the base64 of doubles");
            }

            return ImmutableCollectionsMarshal.AsImmutableArray(values);
        }

        public override void Write(Utf8JsonWriter writer, ImmutableArray<double> value, JsonSerializerOptions options)
        {
            var bytes = MemoryMarshal.AsBytes(value.AsSpan());
            do
            {
                int length = Math.Min(bytes.Length, PieceBytes);
                writer.WriteBase64StringSegment(bytes[..length], isFinalSegment: length == bytes.Length);
                writer.Flush();
                bytes = bytes[length..];
            } while (!bytes.IsEmpty);
        }
    }
}
