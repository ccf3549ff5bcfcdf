namespace HpMlmc.Galerkin.Stepping;

/// <summary>All that the next step depends on, to the bit, in an order that does not depend on the processor.</summary>
/// <param name="Units">
/// The density, the speed, the time, the base pressure and the κ that the numbers are measured in.
/// </param>
/// <param name="HasSponges">Whether the numbers include the targets of sponges.</param>
/// <param name="Numbers">For each element: its state, any remainders, its traces and any targets.</param>
internal sealed record ExactState(double[] Units, bool HasSponges, double[] Numbers);
