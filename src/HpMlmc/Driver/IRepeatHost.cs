using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Driver;

/// <summary>An executor that can repeat stored samples which cost too much for the driver's machine.</summary>
/// <remarks>Without it such samples are not repeated, and the result says so.</remarks>
internal interface IRepeatHost
{
    /// <summary>Computes a range into a ledger of its own, or leaves that empty if it cannot wait for them.</summary>
    /// <remarks>It is called before any sampling, and must leave the run's samples and its other jobs alone.</remarks>
    Task RepeatAsync(
        Study study,
        RunStore store,
        SampleRange range,
        SampleLedger ledger,
        CancellationToken cancellation
    );
}
