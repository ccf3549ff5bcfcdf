using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Sampling;

/// <summary>Inputs that were given one by one. They follow no known law, and so are no part of an estimate.</summary>
internal sealed class ListedDesign(Study study) : IInputDesign
{
    public const int Number = 4;

    public int Id => Number;

    public bool KeepsValues => true;

    public static SampleStream StreamOf(int level) => new(Group.Alone(level), Number);

    /// <summary>The finished solves of a level's list.</summary>
    public static IEnumerable<ValueRow> RowsOf(SampleLedger ledger, int level) =>
        ledger.Blocks(StreamOf(level)).SelectMany(block => ValueRow.All(Group.Alone(level), block));

    public InputSample Draw(Group group, int copy, long index) =>
        study.Model.Inputs!.FromValues(study.Frozen.ListOf(group.Level)[index]);

    public SampleId Mark(SampleId sample, Group group, int copy) =>
        sample with
        {
            Design = sample.Index < study.Frozen.ListOf(group.Level).Length ? "listed" : null,
        };
}
