using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>Computes a few finished samples again on one thread, to see whether the model gives the same results.</summary>
internal static class SampleRepeat
{
    // The part of a level's samples, and of the run's time, that the repeat may take.
    private const double Share = 0.01;

    // Enough to catch threads that spoil one solve in fifty.
    private const int MostSamples = 256;

    // So much is cheap whatever the run took. Beside another executor this process may be on a login node.
    private const double CheapSeconds = 10;
    private const double CheapSecondsBesideExecutor = 1;

    /// <summary>The first level on which the repeat gives other values, or null if there is none.</summary>
    public static async Task<int?> FirstDifferenceAsync(
        Study study, SampleLedger ledger, LocalRunner runner, CancellationToken cancellation)
    {
        foreach ((SampleRange range, SampleDigest stored) in Choose(study, ledger))
        {
            var again = new SampleLedger();
            try
            {
                await runner.RunAsync([range], again, cancellation, mostWorkers: 1).ConfigureAwait(false);
            }
            catch (MlmcException)
            {
                // A solve that fails now tells nothing of its value, and must not cost a finished run its result.
                return null;
            }

            if (again.Blocks(range.Stream) is [var block] && block.Count == range.Count && !stored.Matches(DigestOf(block)))
            {
                return range.Stream.Level;
            }
        }

        return null;
    }

    /// <summary>Each level's longest block that is cheap to repeat. Level 0 offers its first sample at the least.</summary>
    private static IEnumerable<(SampleRange Range, SampleDigest Digest)> Choose(Study study, SampleLedger ledger)
    {
        double spent = ledger.Streams.SelectMany(ledger.Blocks).Sum(block => block.Count * block.MeanSeconds);
        double left = study.Options.Executor is null
            ? Math.Max(CheapSeconds, Share * spent / study.Workers)
            : CheapSecondsBesideExecutor;
        foreach (SampleStream stream in ledger.Streams.Where(stream => stream.Level < study.LevelCount).DistinctBy(stream => stream.Level))
        {
            IReadOnlyList<SampleBlock> blocks = ledger.Blocks(stream);
            double most = Math.Min(MostSamples, Share * ledger.Blocks(stream.Level).Sum(block => block.Count));
            if (blocks.FirstOrDefault(block => block.Skipped == 0 && block.Count <= most && block.Count * block.MeanSeconds <= left) is { } block)
            {
                left -= block.Count * block.MeanSeconds;
                yield return (new SampleRange(stream, block.Start, block.End), DigestOf(block));
            }
            else if (stream.Level == 0 && blocks[0] is { First: { } first } && blocks[0].FastestSeconds <= left)
            {
                left -= blocks[0].FastestSeconds;
                yield return (new SampleRange(stream, 0, 1), first);
            }
        }
    }

    private static SampleDigest DigestOf(SampleBlock block) => SampleDigest.Of(block.Values.Mean[..block.Correction.Length]);
}
