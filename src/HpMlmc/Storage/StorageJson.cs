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
    /// <summary>Little-endian doubles, since printing a large field's digits would cost more than its samples' moments.</summary>
    internal sealed class DoublesAsBase64 : JsonConverter<ImmutableArray<double>>
    {
        public override ImmutableArray<double> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            [.. MemoryMarshal.Cast<byte, double>(reader.GetBytesFromBase64())];

        public override void Write(Utf8JsonWriter writer, ImmutableArray<double> value, JsonSerializerOptions options)
        {
            // One piece may not exceed 166 MB.
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(value.AsSpan());
            do
            {
                int length = Math.Min(bytes.Length, 3 << 20);
                writer.WriteBase64StringSegment(bytes[..length], isFinalSegment: length == bytes.Length);
                bytes = bytes[length..];
            }
            while (!bytes.IsEmpty);
        }
    }
}
