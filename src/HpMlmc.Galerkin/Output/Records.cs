namespace HpMlmc.Galerkin;

/// <summary>What a solve has recorded at its sample times.</summary>
/// <param name="Times">The times.</param>
/// <param name="Points">The probes.</param>
/// <param name="States">[probe][sample]</param>
/// <param name="Forces">[patch of the boundary][sample]</param>
internal sealed record Records(
    ArraySegment<double> Times,
    Point[] Points,
    ArraySegment<State>[] States,
    ArraySegment<Force>[] Forces
);
