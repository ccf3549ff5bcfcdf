namespace HpMlmc.Statistics;

/// <summary>The direction numbers, searched for once in a process and only as far as they are needed.</summary>
internal static class SobolDirections
{
    /// <summary>The first coordinate, and one for each primitive polynomial of degree up to 13.</summary>
    public const int MaxDimension = 1111;

    private static readonly Lock _gate = new();
    private static readonly DirectionSearch _search = new();
    private static volatile ulong[][] _found = [];

    /// <summary>For each coordinate, the binary fraction that each bit of a point's index adds to it.</summary>
    public static ulong[][] AtLeast(int dimension)
    {
        if (_found.Length < dimension)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(dimension, MaxDimension);
            lock (_gate)
            {
                while (_found.Length < dimension)
                {
                    _found = [.. _found, _search.NextCoordinate()];
                }
            }
        }

        return _found;
    }
}
