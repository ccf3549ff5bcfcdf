namespace HpMlmc.Storage;

/// <summary>Another process holds the lock of a run directory.</summary>
internal sealed class RunInUseException(string message, Exception cause) : MlmcException(message, cause);
