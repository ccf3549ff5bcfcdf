namespace HpMlmc.Reporting.Content;

/// <summary>Points in the order of x. They may be read several times, and need not be held in memory.</summary>
internal sealed record Series(string Name, IEnumerable<Datum> Points)
{
    public SeriesStyle Style { get; init; }

    /// <summary>Picks the colour and the marker. A negative index is grey.</summary>
    public int Ink { get; init; }

    /// <summary>Whether the legend leaves the series to the caption.</summary>
    public bool IsUnlisted { get; init; }
}

/// <summary>A value, with the ends of its interval or NaN.</summary>
internal readonly record struct Datum(double X, double Y, double Lower = double.NaN, double Upper = double.NaN)
{
    /// <summary>The standard error of a mean at one of a quantity's entries, or NaN. Only the CSV has it.</summary>
    public double StatisticalError { get; init; } = double.NaN;
}

/// <summary>How a series is drawn.</summary>
internal enum SeriesStyle
{
    /// <summary>Filled markers joined by a line, with intervals as bars.</summary>
    Joined,

    /// <summary>Filled markers alone, with intervals as bars.</summary>
    Markers,

    /// <summary>Small, translucent markers alone, for a cloud of points.</summary>
    Dots,

    /// <summary>Hollow markers joined by a dashed line.</summary>
    Hollow,

    /// <summary>A dashed line alone, for fits and references.</summary>
    Guide,

    /// <summary>A line, with intervals as a band.</summary>
    Band,
}
