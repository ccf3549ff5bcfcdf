using HpMlmc.Reporting.Content;
using HpMlmc.Reporting.Output;
using HpMlmc.Reporting.Pages;

namespace HpMlmc.Reporting;

/// <summary>
/// Writes a run, or a comparison of runs, as one HTML file or as the CSV file of its plotted numbers.
/// </summary>
/// <remarks>
/// The HTML file has no script and needs no network. Both files are the same in every culture.
/// A file that exists is replaced, and missing directories are made.
/// </remarks>
/// <example>
/// <code>
/// var result = await Mlmc.EstimateAsync(model, new() { Tolerance = 1e-3 });
/// Report.WriteHtml(result, "report.html");
/// </code>
/// </example>
public static class Report
{
    /// <summary>Writes the report of a result, whether or not it converged.</summary>
    /// <param name="result">The result.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="options">The title and description, or null for the defaults.</param>
    public static void WriteHtml(MlmcResult result, string path, ReportOptions? options = null) =>
        HtmlFile.Write(PageOf(result, options), path);

    /// <summary>Writes the report of a stored run, which may still be under way. It needs no solver.</summary>
    /// <param name="runDirectory">The run's <see cref="MlmcOptions.RunDirectory"/>.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="options">The title and description, or null for the defaults.</param>
    /// <exception cref="MlmcException">There is no run, or its file is damaged or of a newer format.</exception>
    public static void WriteHtml(string runDirectory, string path, ReportOptions? options = null) =>
        WriteHtml(Mlmc.Open(runDirectory), path, options);

    /// <summary>Writes a comparison of runs: their work and error against the tolerance, and their levels.</summary>
    /// <param name="runs">At least one run.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="options">The title and description, or null for the defaults.</param>
    public static void WriteHtml(IEnumerable<ComparedRun> runs, string path, ReportOptions? options = null) =>
        HtmlFile.Write(PageOf(runs, options), path);

    /// <summary>Writes every number that the report of a result plots, one a row, in full precision.</summary>
    /// <param name="result">The result.</param>
    /// <param name="path">The file to write.</param>
    public static void WriteCsv(MlmcResult result, string path) => CsvFile.Write(PageOf(result, null), path);

    /// <summary>Writes every number that the report of a stored run plots, one a row, in full precision.</summary>
    /// <param name="runDirectory">The run's <see cref="MlmcOptions.RunDirectory"/>.</param>
    /// <param name="path">The file to write.</param>
    /// <exception cref="MlmcException">There is no run, or its file is damaged or of a newer format.</exception>
    public static void WriteCsv(string runDirectory, string path) => WriteCsv(Mlmc.Open(runDirectory), path);

    /// <summary>Writes every number that a comparison of runs plots, one a row, in full precision.</summary>
    /// <param name="runs">At least one run.</param>
    /// <param name="path">The file to write.</param>
    public static void WriteCsv(IEnumerable<ComparedRun> runs, string path) => CsvFile.Write(PageOf(runs, null), path);

    /// <summary>Writes a run's kept samples as CSV: their ids, work, inputs, values and weights in the mean.</summary>
    /// <param name="result">The result of a run with <see cref="MlmcOptions.KeepSamples"/>.</param>
    /// <param name="path">The file to write.</param>
    /// <exception cref="ArgumentException">The result has no <see cref="MlmcResult.KeptSamples"/>.</exception>
    public static void WriteSamples(MlmcResult result, string path)
    {
        ArgumentNullException.ThrowIfNull(result);
        WriteSamples(
            result.KeptSamples
                ?? throw new ArgumentException(
                    "The result has no samples. Run with KeepSamples, and read a stored run's with Mlmc.OpenSamples.",
                    nameof(result)
                ),
            path
        );
    }

    /// <inheritdoc cref="WriteSamples(MlmcResult, string)" path="/summary"/>
    /// <param name="samples">The samples, such as those of a stored run from <see cref="Mlmc.OpenSamples"/>.</param>
    /// <param name="path">The file to write.</param>
    public static void WriteSamples(SampleTable samples, string path)
    {
        ArgumentNullException.ThrowIfNull(samples);
        SampleCsv.Write(samples, samples.Samples, path);
    }

    /// <summary>
    /// Writes the solves that automatic sampling has placed for a fit or a search as CSV, in the columns of
    /// <see cref="WriteSamples(SampleTable, string)"/>. If it has placed none, the file has only its header.
    /// </summary>
    /// <remarks>A weight is the probability that a solve stands for among those of its level.</remarks>
    /// <param name="samples">
    /// A result's <see cref="MlmcResult.KeptSamples"/>, or a stored run's from <see cref="Mlmc.OpenSamples"/>.
    /// </param>
    /// <param name="path">The file to write.</param>
    /// <exception cref="ArgumentNullException">The table is null, since the run kept no samples.</exception>
    public static void WritePlacedSolves(SampleTable? samples, string path)
    {
        if (samples is null)
        {
            throw new ArgumentNullException(
                nameof(samples),
                "There are no samples. Run with KeepSamples, and read a stored run's with Mlmc.OpenSamples."
            );
        }

        SampleCsv.Write(samples, samples.Placed, path);
    }

    /// <summary>
    /// Writes the kept solves of a stored run as CSV, one a row: the level, the inputs and the quantities. It needs no
    /// model, and the run may still be under way.
    /// </summary>
    /// <remarks>
    /// A sample above level 0 gives a row for each of its two levels, and the same level and inputs stand once. Several
    /// values take the columns <c>name[0]</c>, <c>name[1]</c> and so on, of which a file may have 16,384 in all. A
    /// coarse value that was stored with a weight is divided by it again, which may change its last digit. One that
    /// was interpolated is left empty. If all quantities are single numbers, the file serves as
    /// <see cref="MlmcOptions.EarlierSolves"/>. A run keeps the solves of only its first samples.
    /// </remarks>
    /// <param name="runDirectory">The run's <see cref="MlmcOptions.RunDirectory"/>.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="unkeptSamples">How many samples are not in the file, since their solves were not kept.</param>
    /// <returns>The number of rows below the header.</returns>
    /// <exception cref="MlmcException">
    /// There is no run, it is damaged, an earlier release stored it without inputs, or it has too many values.
    /// </exception>
    public static long WriteSolves(string runDirectory, string path, out long unkeptSamples)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(runDirectory);
        return SolveCsv.Write(runDirectory, path, out unkeptSamples);
    }

    private static Page PageOf(MlmcResult result, ReportOptions? options)
    {
        ArgumentNullException.ThrowIfNull(result);
        return RunPage.Of(result, options ?? new ReportOptions());
    }

    private static Page PageOf(IEnumerable<ComparedRun> runs, ReportOptions? options)
    {
        ArgumentNullException.ThrowIfNull(runs);
        ComparedRun[] all = [.. runs];
        return all.Length > 0 && Array.TrueForAll(all, run => run is not null)
            ? ComparisonPage.Of(all, options ?? new ReportOptions())
            : throw new ArgumentException("A comparison needs at least one run, and none may be null.", nameof(runs));
    }
}
