namespace HpMlmc.Galerkin;

/// <summary>
/// What lies across a side of an element. Sides 0 to 3 are ξ = -1, ξ = 1, η = -1 and η = 1, and the coordinate along a
/// side is the other one, ascending.
/// </summary>
/// <param name="Element">The neighbour, or -1 on a boundary.</param>
/// <param name="Side">The neighbour's side.</param>
/// <param name="Reversed">Whether the neighbour's coordinate along the side runs against ours.</param>
/// <param name="Boundary">The index into <see cref="Mesh.Patches"/>, or -1 where there is a neighbour.</param>
internal readonly record struct FaceLink(int Element, int Side, bool Reversed, int Boundary)
{
    /// <summary>For each side, the one that follows it counter-clockwise. That order is 2, 1, 3, 0.</summary>
    public static ReadOnlySpan<int> NextSide => [2, 3, 1, 0];

    public static ReadOnlySpan<int> PreviousSide => [3, 2, 0, 1];

    public bool IsBoundary => Boundary >= 0;

    /// <summary>
    /// Counter-clockwise elements pass a shared side in opposite directions, so the two sides fix the orientation.
    /// </summary>
    public static FaceLink Between(int ownSide, int element, int side) =>
        new(element, side, RunsCounterClockwise(ownSide) == RunsCounterClockwise(side), -1);

    public static FaceLink ToBoundary(int boundary) => new(-1, -1, false, boundary);

    public static bool RunsCounterClockwise(int side) => side is 1 or 2;

    /// <summary>The reference coordinates of the point at <paramref name="along"/> on a side.</summary>
    public static (double Xi, double Eta) OnSide(int side, double along) =>
        side < 2 ? (2 * side - 1, along) : (along, 2 * side - 5);

    /// <summary>The index, first direction fastest, of an entry on a side of a square grid.</summary>
    /// <param name="side">The side.</param>
    /// <param name="along">The entry's place along the side, ascending with the coordinate.</param>
    /// <param name="count">The entries in each direction.</param>
    public static int IndexOnSide(int side, int along, int count)
    {
        int across = side % 2 * (count - 1);
        return side < 2 ? along * count + across : across * count + along;
    }
}
