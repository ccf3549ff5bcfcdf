using System.Numerics;
using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin.Steady;

/// <summary>
/// Gauss's elimination of a sparse matrix of blocks. It takes the row with the fewest blocks next, and drops what is
/// too small to matter to an iteration. Any number of threads may solve with it.
/// </summary>
internal sealed class BlockFactors
{
    // A block is dropped if no entry reaches this share of its row's pivot.
    private const float Negligible = 5e-3f;

    // In the order of elimination. A row's lower blocks act on the rows before it, and its upper ones on those after.
    private readonly (int Index, float[] Inverse, Part Lower, Part Upper)[] _rows;

    /// <param name="rows">Each row's blocks by their column. They are used up.</param>
    public BlockFactors(SortedDictionary<int, float[]>[] rows)
    {
        var (lower, users) = (
            Array.ConvertAll(rows, _ => new List<KeyValuePair<int, float[]>>()),
            Array.ConvertAll(rows, _ => new SortedSet<int>())
        );
        foreach (var (row, blocks) in rows.Index())
        {
            blocks.Keys.ToList().ForEach(column => users[column].Add(row));
        }

        float[] scales = [.. rows.Select((blocks, row) => Largest(blocks[row]))];
        List<int> open = [.. Enumerable.Range(0, rows.Length)];
        _rows = new (int, float[], Part, Part)[rows.Length];
        for (int turn = 0; turn < rows.Length; turn++)
        {
            int pivot = open.MinBy(row => rows[row].Count * users[row].Count);
            open.Remove(pivot);
            rows[pivot].Keys.ToList().ForEach(column => users[column].Remove(pivot));
            rows[pivot].Remove(pivot, out float[]? diagonal);
            float[] inverse = Block.NegatedInverse(diagonal!);
            KeyValuePair<int, float[]> Divided(KeyValuePair<int, float[]> block)
            {
                float[] quotient = new float[Block.Length];
                Block.Subtract(quotient, inverse, block.Value);
                return new(block.Key, quotient);
            }

            KeyValuePair<int, float[]>[] upper =
            [
                .. rows[pivot].Select(Divided).Where(block => Largest(block.Value) > Negligible),
            ];
            foreach (int row in users[pivot])
            {
                rows[row].Remove(pivot, out float[]? factor);
                if (Largest(factor!) > Negligible * scales[row])
                {
                    lower[row].Add(new(pivot, factor!));
                    foreach (var (column, block) in upper)
                    {
                        if (users[column].Add(row))
                        {
                            rows[row][column] = new float[Block.Length];
                        }

                        Block.Subtract(rows[row][column], factor, block);
                    }
                }
            }

            _rows[turn] = (pivot, inverse, new(lower[pivot]), new(upper));
            Blocks += 1 + lower[pivot].Count + upper.Length;
            rows[pivot].Clear();
            lower[pivot].Clear();
        }
    }

    /// <summary>How many blocks a solve reads.</summary>
    public long Blocks { get; }

    /// <summary>Replaces the right-hand side by the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<float> values)
    {
        Span<float> rest = stackalloc float[Block.Size];
        foreach (var (index, inverse, lower, _) in _rows)
        {
            var own = values.Slice(index * Block.Size, Block.Size);
            lower.Subtract(own, values);
            own.CopyTo(rest);
            own.Clear();
            Block.Subtract(own, inverse, rest);
        }

        for (int turn = _rows.Length - 1; turn >= 0; turn--)
        {
            _rows[turn].Upper.Subtract(values.Slice(_rows[turn].Index * Block.Size, Block.Size), values);
        }
    }

    private static float Largest(float[] block)
    {
        Vector<float> largest = default;
        for (int i = 0; i < block.Length; i += Vector<float>.Count)
        {
            largest = Vector.MaxNative(largest, Vector.Abs(new Vector<float>(block, i)));
        }

        return Enumerable.Range(0, Vector<float>.Count).Max(lane => largest[lane]);
    }

    /// <summary>Some blocks of a row, one after the other in memory.</summary>
    private sealed class Part
    {
        private readonly int[] _columns;
        private readonly float[] _blocks;

        public Part(IReadOnlyList<KeyValuePair<int, float[]>> blocks)
        {
            (_columns, _blocks) = ([.. blocks.Select(block => block.Key)], new float[blocks.Count * Block.Length]);
            foreach (var (i, block) in blocks.Index())
            {
                block.Value.CopyTo(_blocks, i * Block.Length);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Subtract(Span<float> from, ReadOnlySpan<float> values)
        {
            for (int i = 0; i < _columns.Length; i++)
            {
                Block.Subtract(from, _blocks.AsSpan(i * Block.Length), values[(_columns[i] * Block.Size)..]);
            }
        }
    }
}
