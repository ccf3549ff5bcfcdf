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
        _side = side;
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
}
