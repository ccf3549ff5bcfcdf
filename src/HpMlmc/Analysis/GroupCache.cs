using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>
/// Keeps the state of each group that is costly to analyse until it gains samples, since the workers wait meanwhile.
/// Other groups may be too large to keep.
/// </summary>
internal sealed class GroupCache
{
    private readonly Dictionary<(Group Group, bool WorkIsReported), GroupState> _kept = [];

    public void Clear() => _kept.Clear();

    public GroupState Of(Study study, SampleLedger ledger, Group group, bool workIsReported)
    {
        // A block in the ledger never changes, so the same blocks give the same state.
        var blocks = ledger.StreamsOf(group).SelectMany(ledger.Blocks);
        var state =
            _kept.Remove((group, workIsReported), out var kept)
            && kept.Blocks.Select(held => held.Block).Concat(kept.Asides).SequenceEqual(blocks)
                ? kept
                : new GroupState(study, ledger, group, workIsReported);
        if (state.Sets.Values.Any(set => set.IsCostly))
        {
            _kept[(group, workIsReported)] = state;
        }

        return state;
    }
}
