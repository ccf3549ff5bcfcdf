using HpMlmc.Statistics;

namespace HpMlmc;

/// <summary>
/// A solve threw, or gave a value that is not finite. <see cref="Mlmc.RunSample"/> runs it again alone.
/// </summary>
public sealed class SampleFailedException : MlmcException
{
    internal SampleFailedException(SampleId sample, InputSample input, string reason, Exception? cause = null)
        : base(MessageOf(sample, input, reason), cause) => (Sample, Input, Reason) = (sample, input, reason);

    /// <summary>The sample that failed.</summary>
    public SampleId Sample { get; }

    /// <summary>Its inputs. A coupled model has none.</summary>
    public InputSample Input { get; }

    /// <summary>The message without the sample, so that a worker in another process can pass it on.</summary>
    internal string Reason { get; }

    private static string MessageOf(SampleId sample, InputSample input, string reason) =>
        $"A sample failed ({sample}{(input.Names.Count > 0 ? $"; {input}" : "")}): {reason}"
        + (
            sample.IsFitPoint
                ? (reason.Contains('\n') ? "\n" : " ")
                    + "(Fit points try extreme inputs on purpose, and quasi-Monte Carlo does not. "
                    + "FailedSolveIsFailure counts such a solve as beyond the threshold of a probability, and "
                    + "MaxSkippedSamples leaves it out.)"
                : ""
        );
}
