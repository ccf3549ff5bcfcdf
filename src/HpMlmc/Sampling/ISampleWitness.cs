namespace HpMlmc.Sampling;

/// <summary>Follows a runner's samples from outside, as a cluster's task does.</summary>
internal interface ISampleWitness
{
    /// <summary>Whether no further sample may start. Those under way still finish.</summary>
    bool IsHalted { get; }

    /// <summary>Hears of the sample that a worker begins or, with no stream, that the worker is idle.</summary>
    void Note(int worker, SampleStream? stream, long index);

    /// <summary>
    /// Cancels the run, before a failure counts, if the solve failed because its job is being stopped.
    /// </summary>
    void DoubtFailure();

    void NoteSkipped(SampleFailedException failure);
}
