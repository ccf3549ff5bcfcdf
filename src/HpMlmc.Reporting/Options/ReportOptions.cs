namespace HpMlmc.Reporting;

/// <summary>What a report says beside the results. All of it is plain text, never markup.</summary>
public sealed record ReportOptions
{
    /// <summary>The heading and the page's title, or null for a general one.</summary>
    public string? Title { get; init; }

    /// <summary>A paragraph under the heading, such as what was simulated.</summary>
    public string? Description { get; init; }

    /// <summary>
    /// What the maps show, as far as the domain reaches. Null shows where something happens, which may be all of it.
    /// </summary>
    public MapRegion? MapRegion { get; init; }
}
