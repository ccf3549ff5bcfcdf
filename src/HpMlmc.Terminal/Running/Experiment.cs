namespace HpMlmc.Samples;

/// <summary>What a sample estimates, and what it adds to the output that all samples share.</summary>
/// <param name="name">Names the model in the run directory, which refuses any other.</param>
/// <param name="model">The model.</param>
public sealed class Experiment(string name, MlmcModel model)
{
    /// <summary>Names the model in the run directory.</summary>
    public string Name => name;

    /// <summary>The model.</summary>
    public MlmcModel Model => model;

    /// <summary>Changes the options that the common flags give.</summary>
    public Func<MlmcOptions, MlmcOptions> Configure { get; init; } = options => options;

    /// <summary>Makes a line to print below the result, such as the true error.</summary>
    public Func<MlmcResult, string>? Remark { get; init; }

    /// <summary>The sample's own files in the run directory, by name, and how to write each to a path.</summary>
    public Dictionary<string, Action<MlmcResult, string>> Files { get; } = [];

    /// <summary>Puts a sentence of the library into the user's terms.</summary>
    internal Func<string, string> Reword { get; init; } = text => text;

    /// <summary>Is called once the estimator has accepted the run directory.</summary>
    internal Action? Accepted { get; init; }
}
