namespace HpMlmc.Samples;

/// <summary>Estimates an experiment, shows the progress, prints the result and writes the files.</summary>
internal static class ExperimentRun
{
    /// <summary>A result with its advice in the user's terms.</summary>
    public static MlmcResult Reworded(MlmcResult result, Func<string, string> reword) =>
        result with
        {
            Message = reword(result.Message),
            Warnings = [.. result.Warnings.Select(warning => warning with { Message = reword(warning.Message) })],
        };

    /// <returns>An <see cref="ExitCode"/>.</returns>
    public static async Task<int> RunAsync(Experiment experiment, MlmcOptions options)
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

        result = Reworded(result, experiment.Reword);
        Console.WriteLine(result);
        if (ResultFiles.HasEstimate(result) && experiment.Remark?.Invoke(result) is [_, ..] remark)
        {
            Console.WriteLine(remark);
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
