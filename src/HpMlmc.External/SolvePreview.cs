namespace HpMlmc.External;

/// <summary>What one solve of a program would be given.</summary>
public sealed class SolvePreview
{
    internal SolvePreview(IReadOnlyList<string> command, IReadOnlyDictionary<string, string> templates) =>
        (Command, Templates) = (command, templates);

    /// <summary>The launcher, the program and its arguments.</summary>
    public IReadOnlyList<string> Command { get; }

    /// <summary>The filled text of each template, by its name in the solve's folder.</summary>
    public IReadOnlyDictionary<string, string> Templates { get; }
}
