using System.Buffers;

namespace HpMlmc.Statistics;

/// <summary>
/// Which coordinate of a low-discrepancy point each value gets. The early ones are the best, and go to the inputs in
/// their order. But the lesser modes of fields take turns at the end, so that no input waits behind thousands of them.
/// </summary>
internal sealed class QuasiOrder
{
    // For each coordinate, the place of its value. It is null where the two are the same.
    private readonly int[]? _places;

    public QuasiOrder(IReadOnlyList<RandomInput> inputs, IReadOnlyList<InputUnit> units)
    {
        if (inputs.Any(input => input.LeadingCount < input.Marginals.Length))
        {
            IEnumerable<(int Place, int Turn)> TurnsOf(RandomInput input, InputUnit unit) =>
                Enumerable.Range(0, unit.Length).Select(i => (unit.Offset + i, i < input.LeadingCount ? 0 : i));
            var values = inputs.Zip(units, TurnsOf).SelectMany(turns => turns);
            _places = [.. values.OrderBy(value => value.Turn).Select(value => value.Place)];
        }
    }

    /// <summary>Moves each coordinate of the point to the place of its value.</summary>
    public void Arrange(Span<double> point)
    {
        if (_places is null)
        {
            return;
        }

        double[] coordinates = ArrayPool<double>.Shared.Rent(point.Length);
        point.CopyTo(coordinates);
        for (int j = 0; j < point.Length; j++)
        {
            point[_places[j]] = coordinates[j];
        }

        ArrayPool<double>.Shared.Return(coordinates);
    }
}
