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
    Converters = [typeof(DoublesAsBase64)])]
[JsonSerializable(typeof(RunManifest))]
[JsonSerializable(typeof(MlmcResult))]
internal sealed partial class StorageJson : JsonSerializerContext
{
    /// <summary>Writes an estimate through a writer that can be flushed, so that no array is buffered whole.</summary>
    public static void Write(Stream content, MlmcResult estimate)
    {
        using var writer = new Utf8JsonWriter(content);
        JsonSerializer.Serialize(writer, estimate, Default.MlmcResult);
    }

    /// <summary>Little-endian doubles, since printing a large field's digits would cost more than its samples' moments.</summary>
    internal sealed class DoublesAsBase64 : JsonConverter<ImmutableArray<double>>
    {
        private const int PieceBytes = 3 << 14;

        public override ImmutableArray<double> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            // Four letters stand for three bytes, and padding adds fewer bytes than a double has.
            ReadOnlySpan<byte> letters = reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan;
            double[] values = new double[letters.Length / 4 * 3 / sizeof(double)];
            OperationStatus status = Base64.DecodeFromUtf8(letters, MemoryMarshal.AsBytes(values.AsSpan()), out _, out _);
            return status == OperationStatus.Done
                ? ImmutableCollectionsMarshal.AsImmutableArray(values)
                : throw new JsonException("an array is not the base64 of doubles");
        }

        public override void Write(Utf8JsonWriter writer, ImmutableArray<double> value, JsonSerializerOptions options)
        {
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(value.AsSpan());
            do
            {
                int length = Math.Min(bytes.Length, PieceBytes);
                writer.WriteBase64StringSegment(bytes[..length], isFinalSegment: length == bytes.Length);
                writer.Flush();
                bytes = bytes[length..];
            }
            while (!bytes.IsEmpty);
        }
    }
}
