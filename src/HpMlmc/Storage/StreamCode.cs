using System.Text.Json;
using System.Text.Json.Serialization;
using HpMlmc.Designs.Sobol;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Storage;

/// <summary>The number by which files tell a level's streams apart.</summary>
/// <remarks>
/// Format 1 gave −1 to plain samples, and to each replicate its own number. So any other design has minus its id, and
/// its copies lie further below. The group's rank is added in the high bits.
/// </remarks>
internal static class StreamCode
{
    private const int Plain = -1;
    private const int MostDesigns = 64;
    private const int RankShift = 20;

    public static int Of(SampleStream stream) =>
        (stream.Group.Rank << RankShift)
        + stream.Design switch
        {
            IInputDesign.Independent => Plain,
            SobolDesign.Number => stream.Copy,
            _ => -stream.Design - (MostDesigns * stream.Copy),
        };

    public static SampleStream Stream(int level, int code)
    {
        int rank = (code + (1 << (RankShift - 1))) >> RankShift;
        var group = Group.OfRank(level, rank);
        return (code - (rank << RankShift)) switch
        {
            Plain => new(group),
            >= 0 and var replicate => new(group, SobolDesign.Number, replicate),
            var other => new(group, -other % MostDesigns, -other / MostDesigns),
        };
    }

    /// <summary>A stream as the lists of a job's tasks hold it.</summary>
    internal sealed class Json : JsonConverter<SampleStream>
    {
        public override SampleStream Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var stream = JsonElement.ParseValue(ref reader);

            // Formats 1 and 2 give the two parts of the code.
            int code = stream.TryGetProperty("code", out var whole)
                ? whole.GetInt32()
                : stream.GetProperty("replicate").GetInt32()
                    + (stream.TryGetProperty("isAlone", out var alone) && alone.GetBoolean() ? 1 << RankShift : 0);
            return Stream(stream.GetProperty("level").GetInt32(), code);
        }

        public override void Write(Utf8JsonWriter writer, SampleStream value, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            writer.WriteNumber("level", value.Level);
            writer.WriteNumber("code", Of(value));
            writer.WriteEndObject();
        }
    }
}
