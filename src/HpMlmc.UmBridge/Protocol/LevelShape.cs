namespace HpMlmc.UmBridge.Protocol;

/// <summary>A level's config, and the sizes of the vectors that the model takes and gives there.</summary>
internal sealed record LevelShape(string Config, int[] Inputs, int[] Outputs)
{
    public static string List<T>(IEnumerable<T> items) => $"[{string.Join(", ", items)}]";

    public override string ToString() => $"inputs of sizes {List(Inputs)} and outputs of sizes {List(Outputs)}";
}
