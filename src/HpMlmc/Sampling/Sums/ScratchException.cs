using HpMlmc.Platform;

namespace HpMlmc.Sampling.Sums;

/// <summary>A scratch file could not be used. This says nothing against the samples or the stored files.</summary>
internal sealed class ScratchException(string folder, Exception cause)
    : MlmcException(
        $"Could not keep the moments of a large field in '{folder}': {cause.Message.TrimEnd('.')}. What was stored "
            + $"before is intact. {FileFault.Remedy(cause)}, or set TMPDIR (TMP on Windows) to another disk, and run "
            + "again.",
        cause
    );
