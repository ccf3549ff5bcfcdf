namespace HpMlmc.UmBridge.Servers;

/// <summary>A solve to ask for: a level, the model's input vectors, and the run's time limit if it has one.</summary>
internal sealed record Evaluation(int Level, double[][] Input, TimeSpan? SolveLimit);
