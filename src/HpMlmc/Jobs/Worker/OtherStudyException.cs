namespace HpMlmc.Jobs.Worker;

/// <summary>A task's program is not the one whose samples the run holds.</summary>
internal sealed class OtherStudyException(string differences)
    : MlmcException(
        $"A worker sets up another study than the run directory holds: {differences}. "
            + "The program must do the same each time it starts, and must not change while its jobs wait."
    );
