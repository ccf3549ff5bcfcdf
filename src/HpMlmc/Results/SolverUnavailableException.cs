namespace HpMlmc;

/// <summary>
/// Thrown by a solver whose fault is not the sample's, such as a server that stays away. It ends the run with every
/// finished sample saved. The sample is neither tried again nor skipped.
/// </summary>
/// <param name="message">What is unavailable, and what to do.</param>
/// <param name="cause">The exception behind it, if there is one.</param>
public sealed class SolverUnavailableException(string message, Exception? cause = null) : MlmcException(message, cause);
