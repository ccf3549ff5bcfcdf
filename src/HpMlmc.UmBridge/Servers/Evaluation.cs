namespace HpMlmc.UmBridge.Servers;

/// <summary>A solve to ask for: a level and the model's input vectors.</summary>
internal sealed record Evaluation(int Level, double[][] Input);
