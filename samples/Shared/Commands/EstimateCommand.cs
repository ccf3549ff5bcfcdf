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
                return EstimateAsync(
                    experiment,
                    experiment.Configure(common.ToOptions(flags) with { ModelName = experiment.Name })
                );
            }
        );
    }

    private static async Task<int> EstimateAsync(Experiment experiment, MlmcOptions options)
    {
        var files = new ResultFiles(experiment, options);
        await SlurmFlags.CancelOverwrittenAsync(options);
        MlmcResult result;
        try
        {
            result = await ProgressDisplay.ShowAsync(progress =>
                Mlmc.EstimateAsync(experiment.Model, options, files.Watch(progress))
            );
        }
        catch (SampleFailedException failure) when (failure.PartialResult is { } partial)
        {
            files.TryWrite(partial);
            throw;
        }

        Console.WriteLine(result);
        if (experiment.Remark is not null && ResultFiles.HasEstimate(result))
        {
            Console.WriteLine(experiment.Remark(result));
        }

        if (files.Write(result) is [_, ..] names)
        {
            Console.WriteLine($"Wrote {string.Join(", ", names)} to '{options.RunDirectory}'.");
        }

        if (result.StopReason == StopReason.Cancelled && options.RunDirectory is null)
        {
            Console.WriteLine("Nothing was saved. With --out DIR, the same command goes on where it stopped.");
        }
        else if (result.StopReason is StopReason.Cancelled or StopReason.Running && options.Overwrite)
        {
            Console.WriteLine("Leave out --overwrite to go on: it would start anew.");
        }

        return result.StopReason == StopReason.Cancelled ? ExitCode.Interrupted : ExitCode.Ended;
    }
}
