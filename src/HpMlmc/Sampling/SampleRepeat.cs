using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>
/// Finished samples of one level that can be computed again, to see whether the model still gives their values.
/// </summary>
/// <param name="Range">The samples: a whole block, or the first of a stream.</param>
/// <param name="Stored">The digest of their mean.</param>
/// <param name="Seconds">The core-seconds that they took.</param>
internal sealed record SampleRepeat(SampleRange Range, SampleDigest Stored, double Seconds)
{
    /// <summary>The part of a level's samples, and of the run's time, that a repeat may take.</summary>
    public const double Share = 0.01;

    // The part of the samples that a repeat may take where the first sample tells little. It is large enough for one
    // whole replicate of quasi-Monte Carlo.
    private const double LargerShare = 1.0 / LevelTarget.LeastReplicates;

    // Enough to catch threads that spoil one solve in fifty.
    private const int MostSamples = 256;

    public int Level => Range.Stream.Level;

    /// <summary>
    /// A level's longest block that is cheap to repeat, or else its first sample, or null if it offers neither.
    /// </summary>
    /// <param name="ledger">The finished samples.</param>
    /// <param name="level">The level.</param>
    /// <param name="mostSeconds">The most that more than one sample may cost.</param>
    public static SampleRepeat? Choose(SampleLedger ledger, int level, double mostSeconds)
    {
        if (ledger.Streams.Where(stream => stream.Level == level).ToArray() is not [var stream, ..])
        {
            return null;
        }

        SampleRepeat Of(SampleBlock block) =>
            new(new SampleRange(stream, block.Start, block.End), DigestOf(block), block.Count * block.MeanSeconds);

        var blocks = ledger.Blocks(stream);
        long count = ledger.Blocks(level).Sum(block => block.Count);
        SampleRepeat[] whole =
        [
            .. blocks
                .Where(block => block.Skipped == 0)
                .Select(Of)
                .Where(repeat => repeat.Range.Count == 1 || repeat.Seconds <= mostSeconds),
        ];
        SampleRepeat? first = blocks[0].First is { } digest
            ? new(new SampleRange(stream, 0, 1), digest, blocks[0].FastestSeconds)
            : null;

        // A whole number, such as an indicator or an option's payoff of zero, is what many models would give.
        var instead =
            first is null || double.IsInteger(first.Stored.Size)
                ? whole
                    .Where(repeat => repeat.Range.Count <= Math.Max(1, LargerShare * count))
                    .MinBy(repeat => repeat.Range.Count)
                : null;
        return whole.FirstOrDefault(repeat => repeat.Range.Count <= Math.Min(MostSamples, Share * count))
            ?? instead
            ?? first;
    }

    /// <summary>Computes the samples again, and tells how they compare.</summary>
    /// <param name="study">The model and the options.</param>
    /// <param name="run">Computes a range into a ledger.</param>
    /// <param name="askWhy">Whether to compute them yet again if they differ, to tell a change from scatter.</param>
    /// <exception cref="SampleFailedException">One of them now fails.</exception>
    public async Task<RepeatOutcome> JudgeAsync(Study study, Func<SampleRange, SampleLedger, Task> run, bool askWhy)
    {
        // A run that may skip samples expects chance failures, so only one that stays speaks of the model.
        const int MostFailures = 3;

        List<SampleId> failed = [];
        while (failed.Count < MostFailures)
        {
            try
            {
                return await CompareAsync(study, run, askWhy).ConfigureAwait(false);
            }
            catch (SampleFailedException failure)
                when (askWhy
                    && study.Options.MaxSkippedSamples > 0
                    && failed.Count(sample => sample == failure.Sample) < MostFailures - 1
                )
            {
                failed.Add(failure.Sample);
            }
        }

        return RepeatOutcome.Unknown;
    }

    private async Task<RepeatOutcome> CompareAsync(Study study, Func<SampleRange, SampleLedger, Task> run, bool askWhy)
    {
        const int MostRepeats = 3;

        // If a model only scatters, its stored value is this many times further from the repeats than they are from
        // each other about once in a million checks.
        const double FarBeyondScatter = 1000;

        double? rounding = study.Layout(Level).Info.Rounding;
        List<SampleDigest> repeats = [];
        while (repeats.Count < MostRepeats)
        {
            var again = new SampleLedger();
            await run(Range, again).ConfigureAwait(false);
            if (again.Blocks(Range.Stream) is not [var block] || block.Count != Range.Count)
            {
                return repeats.Count == 0 ? RepeatOutcome.Unknown : RepeatOutcome.Differs;
            }

            repeats.Add(DigestOf(block));
            if (Stored.Matches(repeats[^1], rounding))
            {
                return repeats.Count == 1 ? RepeatOutcome.Same : RepeatOutcome.Scatters;
            }

            if (!askWhy || (repeats is [var one, var other] && one == other))
            {
                return RepeatOutcome.Differs;
            }
        }

        double scatter = repeats.Max(repeats[0].DistanceTo);
        return Stored.DistanceTo(repeats[0]) > FarBeyondScatter * scatter
            ? RepeatOutcome.Differs
            : RepeatOutcome.Scatters;
    }

    private static SampleDigest DigestOf(SampleBlock block) =>
        SampleDigest.Of(block.Values.Means(0, block.Correction.Length));
}
