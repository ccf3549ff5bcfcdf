namespace HpMlmc.Tool.Quantities;

/// <summary>The values that one solve gave, by the names of the quantities.</summary>
internal sealed class Readings : OrderedDictionary<string, double[]>;
