using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>
/// Finished samples of one level that can be computed again, to see whether the model still gives their values.
/// </summary>
/// <param name="Range">The samples: a whole block, or the first of a stream.</param>
/// <param name="Stored">The digest of their mean.</param>
/// <param name="Seconds">The core-seconds that they took.</param>
/// <param name="UsualSizes">The size of each part of the digest in a usual sample, where it has several.</param>
internal sealed record SampleRepeat(SampleRange Range, SampleDigest Stored, double Seconds, double[]? UsualSizes = null)
{
    /// <summary>The part of a level's samples, and of the run's time, that a repeat may take.</summary>
    public const double Share = 0.01;

    // The part of the samples that a repeat may take where the first sample tells little. It is large enough for one
    // whole replicate of quasi-Monte Carlo.
    private const double LargerShare = 1.0 / 16;

    // Enough to catch threads that spoil one solve in fifty.
    private const int MostSamples = 256;

    public int Level => Range.Stream.Level;

    /// <summary>
    /// A level's longest block that is cheap to repeat, or else its first sample, or null if it offers neither.
    /// </summary>
    /// <param name="ledger">The finished samples.</param>
    /// <param name="layout">The level.</param>
    /// <param name="mostSeconds">The most that more than one sample may cost.</param>
    public static SampleRepeat? Choose(SampleLedger ledger, LevelLayout layout, double mostSeconds)
    {
        int level = layout.Level;
        if (ledger.Streams.Where(stream => stream.Level == level).ToArray() is not [var stream, ..])
        {
            return null;
        }

        SampleRepeat Of(SampleBlock block) =>
            new(new(stream, block.Start, block.End), DigestOf(layout, block), block.Count * block.MeanSeconds);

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

        // A whole number, such as an indicator or an option's payoff of zero, is what many models would give. And the
        // one digest of an older format cannot tell the quantities apart, which is worth any block that is cheap.
        var parts = first?.Stored.Parts ?? (first is null ? [] : [first.Stored]);
        double most =
            first is not null && parts.Length < layout.Spaces.Count ? count
            : first is null || parts.Any(part => double.IsInteger(part.Size)) ? Math.Max(1, LargerShare * count)
            : 0;
        var chosen = whole.FirstOrDefault(repeat => repeat.Range.Count <= Math.Min(MostSamples, Share * count))
            ?? whole.Where(repeat => repeat.Range.Count <= most).MinBy(repeat => repeat.Range.Count)
            ?? first;
        return chosen?.Stored.Parts is null
            ? chosen
            : chosen with
            {
                UsualSizes = SizesOf(layout, blocks.MaxBy(block => block.Count)!),
            };
    }

    /// <summary>Computes the samples again, and tells how they compare.</summary>
    /// <param name="study">The model and the options.</param>
    /// <param name="run">Computes a range into a ledger.</param>
    /// <param name="askWhy">Whether to compute them yet again if they differ, to tell a change from scatter.</param>
    /// <exception cref="SampleFailedException">One of them now fails.</exception>
    public async Task<RepeatFinding> JudgeAsync(Study study, Func<SampleRange, SampleLedger, Task> run, bool askWhy)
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

        return new(RepeatOutcome.Unknown);
    }

    private static SampleDigest DigestOf(LevelLayout layout, SampleBlock block) =>
        SampleDigest.Of(layout, block.Values.Means(0, layout.Length));

    /// <summary>The sum of the root mean squares of each quantity's values.</summary>
    private static double[] SizesOf(LevelLayout layout, SampleBlock block)
    {
        double[] sizes = new double[layout.Spaces.Count];
        for (int quantity = 0; quantity < sizes.Length; quantity++)
        {
            (int offset, int length) = (layout.Offset(quantity), layout.Spaces[quantity].Length);
            var means = block.Values.Means(offset, length);
            var squares = block.Values.Squares(offset, length);
            for (int i = 0; i < length; i++)
            {
                double deviation = Math.Sqrt(squares[i] / block.Count);
                sizes[quantity] += double.Hypot(means[i], double.IsFinite(deviation) ? deviation : 0);
            }
        }

        return sizes;
    }

    private async Task<RepeatFinding> CompareAsync(Study study, Func<SampleRange, SampleLedger, Task> run, bool askWhy)
    {
        var comparison = new RepeatComparison(study, this);
        for (bool isFirst = true; ; isFirst = false)
        {
            var again = new SampleLedger();
            await run(Range, again).ConfigureAwait(false);
            if (again.Blocks(Range.Stream) is not [var block] || block.Count != Range.Count)
            {
                return new(isFirst ? RepeatOutcome.Unknown : RepeatOutcome.Differs);
            }

            if (comparison.Add(DigestOf(study.Layout(Level), block), askWhy) is { } finding)
            {
                return finding;
            }
        }
    }
}
