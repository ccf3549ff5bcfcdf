using System.Collections.Immutable;

namespace HpMlmc.Reporting.Content;

/// <summary>A picture with a title.</summary>
internal abstract record Figure(string Title) : Block
{
    /// <summary>The quantity shown, or null if the figure is about the whole run.</summary>
    public string? Quantity { get; init; }

    /// <summary>How to read the figure.</summary>
    public string? Caption { get; init; }

    public FigureWidth Width { get; init; } = FigureWidth.Quarter;
}

/// <summary>A figure's share of the page, in twelfths.</summary>
internal enum FigureWidth
{
    Quarter = 3,
    Third = 4,
    Half = 6,
    Full = 12,
}

/// <summary>Series over two axes.</summary>
internal sealed record Chart(string Title, string XTitle, Scale X, Scale Y, IReadOnlyList<Series> Series)
    : Figure(Title)
{
    /// <summary>Values that the vertical axis must reach, by which several charts share a scale.</summary>
    public IReadOnlyList<double> Spans { get; init; } = [];

    /// <summary>A place to mark with a vertical line, or null.</summary>
    public Mark? Mark { get; init; }
}

/// <summary>A named place on a chart's horizontal axis.</summary>
internal sealed record Mark(string Name, double X);

/// <summary>A field in colour.</summary>
internal sealed record Map(string Title, QuantitySpace Space, ImmutableArray<double> Values, bool IsSpread)
    : Figure(Title)
{
    /// <summary>The standard errors either way that a value's range spans, in the picture and in the CSV.</summary>
    public const double Errors = 2;

    /// <summary>The part to show, or null for the whole domain.</summary>
    public MapRegion? Region { get; init; }

    /// <summary>Whether each value holds for its whole cell. Otherwise they are blended.</summary>
    public bool IsStepped { get; init; }

    /// <summary>The range within so many standard errors of the value at an index, or null if it is unknown.</summary>
    public Func<int, double, ConfidenceInterval>? Range { get; init; }

    /// <summary>The standard error of each value, if they are means and it is known. Only the CSV has them.</summary>
    public ImmutableArray<double> StatisticalErrors { get; init; } = [];
}

/// <summary>Indices between 0 and 1 as bars, in one group for each input.</summary>
internal sealed record Bars(string Title, IReadOnlyList<InputIndices> Inputs) : Figure(Title);

/// <summary>The Sobol′ indices of an input, or of a group of inputs.</summary>
internal sealed record InputIndices(string Name, StatisticEstimate First, StatisticEstimate Total);

/// <summary>How an axis is divided.</summary>
internal enum Scale
{
    Linear,
    Whole,
    Log,
}
