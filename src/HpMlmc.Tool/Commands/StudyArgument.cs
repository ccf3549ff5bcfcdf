using System.CommandLine;
using HpMlmc.Tool.Studies;

namespace HpMlmc.Tool.Commands;

/// <summary>The study file that a command names.</summary>
internal sealed class StudyArgument : Argument<string>
{
    public StudyArgument()
        : base("STUDY") => Description = "The study file, such as study.toml.";

    /// <summary>Reads the file, and prints its warnings.</summary>
    public async Task<Study> ReadAsync(ParseResult flags, bool isResumed = false)
    {
        var study = await Study.ReadAsync(flags.GetRequiredValue(this), isResumed);
        Array.ForEach(study.Warnings, warning => Console.Error.WriteLine($"warning: {warning}"));
        return study;
    }
}
