using HpMlmc.Statistics;

namespace HpMlmc.External;

/// <summary>What a solve left behind. Its own text is what the program printed on its standard output.</summary>
public sealed class ProgramOutput : OutputText
{
    internal ProgramOutput(string folder, string standardOutput, int level, InputSample input)
        : base(standardOutput, "its output") => (Folder, Level, Input) = (folder, level, input);

    /// <summary>The solve's folder, for files that are not text.</summary>
    public string Folder { get; }

    /// <summary>The level that was solved.</summary>
    public int Level { get; }

    /// <summary>The values of the random inputs.</summary>
    public InputSample Input { get; }

    /// <summary>A text file that the program wrote.</summary>
    /// <param name="name">Its path from the solve's folder.</param>
    public OutputText File(string name) => new(System.IO.Path.Combine(Folder, name), $"'{name}'");
}
