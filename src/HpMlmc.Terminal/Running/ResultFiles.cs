using HpMlmc.Reporting;

namespace HpMlmc.Samples;

/// <summary>
/// The files that a program writes beside its stored run. It touches them only once the estimator has accepted the
/// directory.
/// </summary>
internal sealed class ResultFiles(Experiment experiment, MlmcOptions options)
{
    public const string Summary = "result.json";
    public const string Page = "report.html";
    private const string Samples = "samples.csv";

    private readonly Dictionary<string, Action<MlmcResult, string>> _writers = new(experiment.Files)
    {
        [Summary] = ResultJson.Write,
        [Page] = (result, path) => Report.WriteHtml(result, path),
        [Samples] = (result, path) =>
            Report.WriteSamples(result.KeptSamples ?? Mlmc.OpenSamples(options.RunDirectory!, experiment.Model), path),
    };

    // An earlier command's samples.csv must not go stale, and a file of the user's with that name is not ours.
    private IEnumerable<string> Names =>
        _writers.Keys.Where(name => name != Samples || options.KeepSamples || HasSamples);

    private bool HasSamples =>
        Path.Combine(options.RunDirectory!, Samples) is var path
        && File.Exists(path)
        && FirstLine(path).StartsWith("level,replicate,index,", StringComparison.Ordinal);

    /// <summary>Whether enough samples have finished for every mean and variance to be a number.</summary>
    public static bool HasEstimate(MlmcResult result) =>
        result.Quantities.All(quantity => quantity.Means.Concat(quantity.Variances).All(double.IsFinite));

    /// <summary>
    /// Passes progress on. The first report shows that the directory is accepted, and that an overwritten run is gone.
    /// </summary>
    public IProgress<MlmcProgress> Watch(IProgress<MlmcProgress> progress) =>
        options.RunDirectory is null ? progress : new FirstReport(progress, Begin);

    /// <summary>Writes the files of a run that has stopped.</summary>
    /// <returns>Their names.</returns>
    public List<string> Write(MlmcResult result)
    {
        if (options.RunDirectory is null || result.StopReason == StopReason.Running)
        {
            return [];
        }

        List<string> names = HasEstimate(result) ? [.. Names] : [Summary, Page];

        // The page of a large field takes as long as all the other files.
        var page = Task.Run(() => WriteOne(Page, result));
        var others = Task.Run(() => names.FindAll(name => name == Page || WriteOne(name, result)));
        Task.WhenAll(others, page).GetAwaiter().GetResult();
        return others.Result;
    }

    /// <summary>Writes what can be written of a failed run, whose own error is the one to tell.</summary>
    public void TryWrite(MlmcResult partial)
    {
        try
        {
            Write(partial);
        }
        catch (IOException) { }
    }

    // A file that cannot hold this run, such as a table with too many columns, must not cost the others.
    private bool WriteOne(string name, MlmcResult result)
    {
        try
        {
            OpenFile.Replace(Path.Combine(options.RunDirectory!, name), temporary => _writers[name](result, temporary));
            return true;
        }
        catch (MlmcException fault) when (experiment.Files.ContainsKey(name))
        {
            Console.Error.WriteLine($"warning: {name} was not written. {fault.Message}");
            return false;
        }
        catch (IOException fault)
        {
            throw new IOException(
                $"{fault.Message} The samples are stored, so the same command writes it again.",
                fault
            );
        }
    }

    // A spreadsheet that shows the file has it open for writing.
    private static string FirstLine(string path)
    {
        using var reader = new StreamReader(File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadLine() ?? "";
    }

    private void Begin()
    {
        experiment.Accepted?.Invoke();
        foreach (string name in options.Overwrite ? Names : [])
        {
            OpenFile.WaitTo(() => File.Delete(Path.Combine(options.RunDirectory!, name)));
        }
    }

    private sealed class FirstReport(IProgress<MlmcProgress> next, Action action) : IProgress<MlmcProgress>
    {
        private Action? _pending = action;

        public void Report(MlmcProgress value)
        {
            Interlocked.Exchange(ref _pending, null)?.Invoke();
            next.Report(value);
        }
    }
}
