using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>Compares repeats of some samples with their stored values, quantity by quantity.</summary>
internal sealed class RepeatComparison(Study study, SampleRepeat repeat)
{
    // Another processor or compiler changes the last bits of each operation, and a long solve adds them up.
    private const double UsualRounding = 1e-9;
    private const double MarginOnStatedRounding = 10;

    private const int MostRepeats = 3;

    // If a model only scatters, its stored value is this many times further from the repeats than they are from each
    // other about once in a million checks.
    private const double FarBeyondScatter = 1000;

    private readonly double _rounding = RoundingOf(study.Layout(repeat.Level).Info);

    private readonly List<SampleDigest> _repeats = [];

    /// <summary>The share of a value by which a repeat on a level may differ.</summary>
    public static double RoundingOf(LevelInfo info) =>
        Math.Max(UsualRounding, MarginOnStatedRounding * (info.UnrepeatableRounding ?? info.Rounding ?? 0));

    /// <summary>Adds a repeat, and gives the finding, or null if that takes a further one.</summary>
    /// <param name="again">The digest of the repeat.</param>
    /// <param name="askWhy">Whether to tell a change from scatter.</param>
    public RepeatFinding? Add(SampleDigest again, bool askWhy)
    {
        _repeats.Add(again);
        RepeatOutcome?[] outcomes = [.. PartsOf(repeat.Stored).Select((_, part) => Judge(part, askWhy))];
        if (outcomes.Contains(RepeatOutcome.Differs))
        {
            var quantities = study.Model.Quantities;
            var changed = quantities.Where(
                (_, q) => outcomes.Length == quantities.Count && outcomes[q] == RepeatOutcome.Differs
            );
            return new(RepeatOutcome.Differs, [.. changed.Select(quantity => quantity.Name)]);
        }

        return outcomes.Contains(null) ? null
            : outcomes.Contains(RepeatOutcome.Scatters) ? new(RepeatOutcome.Scatters)
            : new(HidesAQuantity(again) ? RepeatOutcome.Inconclusive : RepeatOutcome.Same);
    }

    private SampleDigest[] PartsOf(SampleDigest digest) => repeat.Stored.Parts is null ? [digest] : digest.Parts!;

    private RepeatOutcome? Judge(int part, bool askWhy)
    {
        var stored = PartsOf(repeat.Stored)[part];
        SampleDigest[] repeats = [.. _repeats.Select(digest => PartsOf(digest)[part])];

        // A value that is near zero by chance has the rounding of the quantity's usual ones.
        double size = Math.Max(stored.Size, repeat.UsualSizes?[part] ?? 0);
        return Array.FindIndex(repeats, again => stored.DistanceTo(again) <= _rounding * size) switch
        {
            0 => RepeatOutcome.Same,
            > 0 => RepeatOutcome.Scatters,
            _ when !askWhy || (repeats is [var one, var other] && one.DistanceTo(other) == 0) => RepeatOutcome.Differs,
            _ when repeats.Length < MostRepeats => null,
            _ => stored.DistanceTo(repeats[0]) > FarBeyondScatter * repeats.Max(repeats[0].DistanceTo)
                ? RepeatOutcome.Differs
                : RepeatOutcome.Scatters,
        };
    }

    /// <summary>Whether one stored digest of all quantities would not have shown a change of the smallest.</summary>
    private bool HidesAQuantity(SampleDigest again)
    {
        double unseen = repeat.Stored.DistanceTo(again) + (Math.BitIncrement(again.Size) - again.Size);
        return repeat.Stored.Parts is null
            && again.Parts?.Any(part => part.Size > 0 && unseen > _rounding * part.Size) == true;
    }
}
