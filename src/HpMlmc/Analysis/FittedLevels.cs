using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>
/// Keeps each fitted level's state until the level gains samples, since the workers wait while polynomials are fitted.
/// Other levels are quick to analyse, and may be too large to keep.
/// </summary>
internal sealed class FittedLevels
{
    private readonly Dictionary<(int Level, bool IsAlone, bool WorkIsReported), LevelState> _kept = [];

    public LevelState Of(Study study, SampleLedger ledger, int level, bool isAlone, bool workIsReported)
    {
        // A block in the ledger never changes, so the same blocks give the same state.
        var key = (level, isAlone, workIsReported);
        var blocks = ledger.StreamsOf(level, isAlone).SelectMany(ledger.Blocks);
        var state =
            _kept.Remove(key, out var kept) && kept.Blocks.Select(held => held.Block).SequenceEqual(blocks)
                ? kept
                : new LevelState(study, ledger, level, isAlone, workIsReported);
        if (state.Fit is not null)
        {
            _kept[key] = state;
        }

        return state;
    }
}
