using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin;

/// <summary>What a solve has reached: all of a solution that does not follow from its problem.</summary>
/// <param name="Time">The time.</param>
/// <param name="States">The state at the nodes.</param>
/// <param name="Exact">The same to the bit, or null.</param>
/// <param name="Records">What was recorded on the way.</param>
/// <param name="Residual">That of a steady solve, or NaN.</param>
/// <param name="Settled">Whether a steady solve met its tolerance.</param>
internal sealed record Checkpoint(
    double Time,
    State[] States,
    ExactState? Exact,
    Records Records,
    double Residual,
    bool Settled
);
