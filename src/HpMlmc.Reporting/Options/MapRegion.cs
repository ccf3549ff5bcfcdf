namespace HpMlmc.Reporting;

/// <summary>The rectangle of the plane that a report's maps show.</summary>
public sealed record MapRegion
{
    /// <summary>Takes its sides.</summary>
    /// <param name="left">The least x₁.</param>
    /// <param name="bottom">The least x₂.</param>
    /// <param name="right">The greatest x₁.</param>
    /// <param name="top">The greatest x₂.</param>
    /// <exception cref="ArgumentException">It is empty, or a side is not finite.</exception>
    public MapRegion(double left, double bottom, double right, double top) =>
        (Left, Bottom, Right, Top) =
            left < right && bottom < top && double.IsFinite(right - left) && double.IsFinite(top - bottom)
                ? (left, bottom, right, top)
                : throw new ArgumentException("A map's region needs finite sides, with left < right and bottom < top.");

    /// <summary>The least x₁.</summary>
    public double Left { get; }

    /// <summary>The least x₂.</summary>
    public double Bottom { get; }

    /// <summary>The greatest x₁.</summary>
    public double Right { get; }

    /// <summary>The greatest x₂.</summary>
    public double Top { get; }
}
