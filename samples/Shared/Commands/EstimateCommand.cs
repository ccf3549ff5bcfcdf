using System.CommandLine;

namespace HpMlmc.Samples;

/// <summary>
/// A sample's main command: it estimates an experiment, shows the progress, prints the result and writes the files.
/// </summary>
public sealed class EstimateCommand : RootCommand
{
    /// <summary>Makes the command with the common flags. Add the sample's own flags and subcommands to it.</summary>
    /// <param name="description">What the sample does, for --help.</param>
    /// <param name="defaultTolerance">The tolerance where none is given.</param>
    /// <param name="create">Makes the experiment from the sample's own flags.</param>
    public EstimateCommand(string description, double defaultTolerance, Func<ParseResult, Experiment> create)
        : base(description)
    {
        var common = new CommonFlags(defaultTolerance);
        Directives.Clear();
        Options.Remove(Options.OfType<VersionOption>().Single());
        foreach (var flag in common.All)
        {
            Options.Add(flag);
        }

        SetAction(
            (flags, _) =>
            {
                var experiment = create(flags);
                return ExperimentRun.RunAsync(
                    experiment,
                    experiment.Configure(common.ToOptions(flags) with { ModelName = experiment.Name })
                );
            }
        );
    }
}
