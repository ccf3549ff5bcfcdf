namespace HpMlmc.Statistics;

internal static class SortedSearch
{
    /// <summary>
    /// The first index whose entry is at least the value, or the length. Unlike BinarySearch, it is defined on ties.
    /// </summary>
    public static int FirstAtLeast(ReadOnlySpan<double> ascending, double value)
    {
        int low = 0;
        int high = ascending.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = ascending[middle] >= value ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
