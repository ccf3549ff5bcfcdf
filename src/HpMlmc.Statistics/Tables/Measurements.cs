namespace HpMlmc.Statistics;

/// <summary>
/// Reads measured values, for <see cref="InputDistribution.Resampled"/> and
/// <see cref="InputDistribution.Interpolated"/>.
/// </summary>
public static class Measurements
{
    /// <summary>The numbers in one column of a CSV file, in the file's order. Empty cells are left out.</summary>
    /// <remarks>
    /// The encoding, the separator and the decimal mark are found from the file. Titles above the header, a row of
    /// units below it, empty rows, and notes that start with "# " are passed over. Any other text is an error.
    /// </remarks>
    /// <param name="path">A file of at most 64 MiB.</param>
    /// <param name="column">
    /// The column's name in the header, in any case. A file of one column needs none, and no header.
    /// </param>
    /// <param name="decimalMark">
    /// A point or a comma, for a file in which all numbers can be read both ways, as 1,234 can.
    /// </param>
    /// <exception cref="InvalidDataException">
    /// The file cannot be read so. The message names the line and the cause.
    /// </exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static double[] ReadCsv(string path, string? column = null, char? decimalMark = null) =>
        ReadCsvWithGaps(path, gaps: [], column, decimalMark);

    /// <summary>The numbers in one column of a CSV file that marks its gaps. The gaps are left out.</summary>
    /// <param name="path">A file of at most 64 MiB.</param>
    /// <param name="gaps">The texts that stand for a missing value, such as "NA" or "-999", in any case.</param>
    /// <param name="column">The column's name in the header. A file of one column needs none.</param>
    /// <param name="decimalMark">A point or a comma, for a file in which all numbers can be read both ways.</param>
    /// <exception cref="InvalidDataException">
    /// The file cannot be read so. The message names the line and the cause.
    /// </exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static double[] ReadCsvWithGaps(
        string path,
        IEnumerable<string> gaps,
        string? column = null,
        char? decimalMark = null
    )
    {
        ArgumentNullException.ThrowIfNull(gaps);
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (column is not null)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(column);
        }

        if (decimalMark is not (null or '.' or ','))
        {
            throw new ArgumentException("The decimal mark must be '.' or ','.", nameof(decimalMark));
        }

        try
        {
            string text = CsvFile.Read(path);
            var marks = gaps.ToHashSet(StringComparer.OrdinalIgnoreCase);
            var found = column is null ? CsvHeader.OnlyColumn(text, marks) : CsvHeader.Find(text, column);
            return found.Read(decimalMark, marks);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"Cannot read measurements from '{path}'. {error.Message}", error);
        }
    }
}
