namespace HpMlmc.Sampling;

/// <summary>
/// Collects the rows of a worker's consecutive samples, until it is known which blocks they belong to.
/// </summary>
internal sealed class RowBuffer
{
    private readonly List<double> _numbers = [];
    private ReadOnlyMemory<double> _closed;
    private int _width;

    /// <summary>Adds a row, or nothing if it is empty.</summary>
    public void Add(ReadOnlySpan<double> row)
    {
        if (!row.IsEmpty)
        {
            _numbers.AddRange(row);
            _width = row.Length;
        }
    }

    /// <summary>Ends the collecting, so that the rows can be taken.</summary>
    public void Close()
    {
        _closed = _numbers.ToArray();
        _numbers.Clear();
    }

    /// <summary>Takes the next rows, up to the index at which a block ends.</summary>
    public SampleRows TakeBefore(long end)
    {
        int length = 0;
        while (length < _closed.Length && _closed.Span[length] < end)
        {
            length += _width;
        }

        var taken = _closed[..length];
        _closed = _closed[length..];
        return length == 0 ? SampleRows.None : new([new(taken, _width)]);
    }
}
