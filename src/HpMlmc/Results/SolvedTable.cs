namespace HpMlmc;

/// <summary>What <see cref="Mlmc.SolveAsync"/> has solved.</summary>
public sealed class SolvedTable
{
    internal SolvedTable(IReadOnlyList<SampleValues> rows, string message) => (Rows, Message) = (rows, message);

    /// <summary>
    /// One row for each input, in their order. A row that was skipped, or is not solved yet, has no values.
    /// </summary>
    public IReadOnlyList<SampleValues> Rows { get; }

    /// <summary>Whether every row has its values.</summary>
    public bool IsComplete => Rows.All(row => !row.Fine.IsEmpty);

    /// <summary>Why the call has returned, such as that its jobs go on in a queue.</summary>
    public string Message { get; }
}
