namespace HpMlmc.Reporting.Content;

/// <summary>What a report says. The HTML and the CSV file are both written from it, so they cannot differ.</summary>
internal sealed record Page(string Title, string? Description, string Facts, IReadOnlyList<Section> Sections);

/// <summary>Blocks under one heading.</summary>
internal sealed record Section(string? Heading, IReadOnlyList<Block> Blocks);

/// <summary>A part of a page. Its texts are plain, and are escaped when they are written.</summary>
internal abstract record Block;

/// <summary>A paragraph.</summary>
internal sealed record Note(string Text) : Block;

/// <summary>A coloured line that must not be missed.</summary>
internal sealed record Banner(Tone Tone, string Lead, string Text) : Block;

/// <summary>What a banner means to the reader.</summary>
internal enum Tone
{
    Good,
    Warning,
    Bad,
}

/// <summary>A quantity's estimate and errors, in large type.</summary>
internal sealed record Answer(QuantityEstimate Quantity, IReadOnlyList<Tile> Tiles) : Block;

/// <summary>The statistics that a run's tolerance is on, in large type.</summary>
internal sealed record Headline(IReadOnlyList<Tile> Tiles) : Block;

/// <summary>A quantity's statistics with their errors, and the table in which a person reads them.</summary>
internal sealed record StatisticTable(string Quantity, IReadOnlyList<StatisticEstimate> Statistics, Table Text) : Block
{
    /// <summary>What the CSV file calls the table.</summary>
    public string Title { get; init; } = "Statistics";
}

/// <summary>Named numbers for the CSV file, and the table in which a person reads those that matter.</summary>
internal sealed record NumberTable(
    string Quantity,
    string Title,
    IEnumerable<(string Name, double Value)> Figures,
    Table Text
) : Block;

/// <summary>One labelled figure of an answer.</summary>
internal sealed record Tile(string Label, string Value, string Detail);

/// <summary>Rows of text. The columns named by index hold words, and the others numbers.</summary>
internal sealed record Table(
    string? Caption,
    IReadOnlyList<string> Header,
    IEnumerable<string[]> Rows,
    int[] TextColumns
) : Block
{
    public FigureWidth Width { get; init; } = FigureWidth.Full;
}
