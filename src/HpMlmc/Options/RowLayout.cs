using HpMlmc.Models;

namespace HpMlmc.Options;

/// <summary>Where the numbers stand in a level's row of the table of samples.</summary>
/// <remarks>
/// A row is the sample's index and work, then its fine side, and above level 0 its coarse side. A side has the kept
/// values, and then for each quantity with Sobol′ indices the variance's term and each group's first and total term.
/// </remarks>
internal sealed class RowLayout
{
    public const int IndexColumn = 0;
    public const int WorkColumn = 1;
    private const int SidesStart = 2;

    private readonly int[] _values;
    private readonly int[] _sobolTerms;
    private readonly int _side;
    private readonly TableShape _shape;
    private readonly LevelLayout _layout;

    public RowLayout(TableShape shape, MlmcModel model, LevelLayout layout)
    {
        int side = 0;
        int Take(bool isKept, int length) => isKept ? (side += length) - length : -1;

        _values =
        [
            .. model.Quantities.Select(
                (quantity, q) => Take(shape.Values == KeptValues.All || quantity.IsScalar, layout.Spaces[q].Length)
            ),
        ];
        _sobolTerms =
        [
            .. model.Quantities.Select(quantity =>
                Take(shape.SobolQuantities.Contains(quantity.Name), 1 + (2 * shape.Groups.Count))
            ),
        ];
        (_side, _shape, _layout) = (side, shape, layout);
        Width = SidesStart + (layout.Level > 0 ? 2 * _side : _side);
    }

    public int Width { get; }

    public Range Fine => SidesStart..(SidesStart + _side);

    /// <summary>The coarse side, which is empty on level 0.</summary>
    public Range Coarse => (SidesStart + _side)..Width;

    /// <summary>Where a quantity's values start in a side, or null if they are not kept.</summary>
    public int? Values(int quantity) => _values[quantity] < 0 ? null : _values[quantity];

    /// <summary>
    /// Where the term of a quantity's variance stands in a side, or null if it has no Sobol′ indices.
    /// </summary>
    public int? VarianceTerm(int quantity) => _sobolTerms[quantity] < 0 ? null : _sobolTerms[quantity];

    public int SobolTerm(int quantity, int group, bool isTotal) =>
        _sobolTerms[quantity] + 1 + (2 * group) + (isTotal ? 1 : 0);

    /// <summary>Fills all of a row but its Sobol′ terms, from a sample's whole fine and coarse values.</summary>
    public void Write(long index, double work, ReadOnlySpan<double> fine, ReadOnlySpan<double> coarse, Span<double> row)
    {
        (row[IndexColumn], row[WorkColumn]) = (index, work);
        for (int quantity = 0; quantity < _values.Length; quantity++)
        {
            if (Values(quantity) is { } start)
            {
                _layout.Slice(fine, quantity).CopyTo(row[Fine][start..]);
                if (!coarse.IsEmpty)
                {
                    _layout.Slice(coarse, quantity).CopyTo(row[Coarse][start..]);
                }
            }
        }
    }

    /// <summary>Where each number of a row stands in the layout of a shape that has grown from this one.</summary>
    public int[] PlacesIn(RowLayout grown)
    {
        var values = _values.SelectMany(
            (start, q) => Enumerable.Range(grown._values[q], start < 0 ? 0 : _layout.Spaces[q].Length)
        );

        // Further groups come after the earlier ones.
        var terms = _sobolTerms.SelectMany(
            (start, q) => Enumerable.Range(grown._sobolTerms[q], start < 0 ? 0 : 1 + (2 * _shape.Groups.Count))
        );
        int[] side = [.. values.Concat(terms).Select(place => SidesStart + place)];
        return
        [
            IndexColumn,
            WorkColumn,
            .. side,
            .. side.Select(place => place + grown._side).Take(Width - SidesStart - _side),
        ];
    }
}
