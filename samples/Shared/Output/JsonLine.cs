using System.Text.Json.Nodes;

namespace HpMlmc.Samples;

/// <summary>Prints the figures of a single solve.</summary>
public static class JsonLine
{
    /// <summary>Prints one JSON object on one line, without the figures that are null.</summary>
    public static void Print(params (string Name, JsonNode? Value)[] figures) =>
        Console.WriteLine(
            new JsonObject(
                figures
                    .Where(figure => figure.Value is not null)
                    .Select(figure => KeyValuePair.Create(figure.Name, figure.Value))
            ).ToJsonString()
        );
}
