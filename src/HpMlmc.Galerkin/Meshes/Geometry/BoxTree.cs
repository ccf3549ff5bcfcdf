namespace HpMlmc.Galerkin;

/// <summary>Finds the boxes that hold a point in logarithmic time, however strongly their sizes are graded.</summary>
internal sealed class BoxTree
{
    private readonly int[] _items;

    // A binary heap: node k covers a range of the items, and its children 2k and 2k + 1 cover the halves.
    private readonly BoundingBox[] _bounds;

    public BoxTree(BoundingBox[] boxes)
    {
        _items = [.. Enumerable.Range(0, boxes.Length)];
        _bounds = new BoundingBox[2 * System.Numerics.BitOperations.RoundUpToPowerOf2((uint)boxes.Length)];
        if (boxes.Length > 0)
        {
            Build(boxes, new double[boxes.Length], 1, 0, boxes.Length);
        }
    }

    /// <summary>The indices of the boxes that hold the point, ascending.</summary>
    public List<int> Find(Point point)
    {
        List<int> found = [];
        if (_items.Length > 0)
        {
            Collect(point, found, 1, 0, _items.Length);
        }

        found.Sort();
        return found;
    }

    /// <summary>The box whose content is nearest to the point, given the distance to each content.</summary>
    public int Nearest(Point point, Func<int, double> distance)
    {
        var (nearest, least) = (-1, double.PositiveInfinity);
        PriorityQueue<(int Node, int Start, int Count), double> pending = new([((1, 0, _items.Length), 0)]);
        while (pending.TryDequeue(out var range, out double bound) && bound < least)
        {
            var (node, start, count) = range;
            if (count > 1)
            {
                var (half, left) = (count / 2, 2 * node);
                pending.Enqueue((left, start, half), _bounds[left].DistanceTo(point));
                pending.Enqueue((left + 1, start + half, count - half), _bounds[left + 1].DistanceTo(point));
            }
            else if (distance(_items[start]) is var found && found < least)
            {
                (nearest, least) = (_items[start], found);
            }
        }

        return nearest;
    }

    private void Build(BoundingBox[] boxes, double[] keys, int node, int start, int count)
    {
        var bounds = boxes[_items[start]];
        for (int i = start + 1; i < start + count; i++)
        {
            bounds = bounds.Union(boxes[_items[i]]);
        }

        _bounds[node] = bounds;
        if (count == 1)
        {
            return;
        }

        for (int i = start; i < start + count; i++)
        {
            var twiceCentre = boxes[_items[i]].Lower.Plus(boxes[_items[i]].Upper);
            keys[i] = bounds.Extent.X1 > bounds.Extent.X2 ? twiceCentre.X1 : twiceCentre.X2;
        }

        Array.Sort(keys, _items, start, count);
        Build(boxes, keys, 2 * node, start, count / 2);
        Build(boxes, keys, 2 * node + 1, start + count / 2, count - count / 2);
    }

    private void Collect(Point point, List<int> found, int node, int start, int count)
    {
        if (!_bounds[node].Contains(point))
        {
            return;
        }

        if (count == 1)
        {
            found.Add(_items[start]);
            return;
        }

        Collect(point, found, 2 * node, start, count / 2);
        Collect(point, found, 2 * node + 1, start + count / 2, count - count / 2);
    }
}
