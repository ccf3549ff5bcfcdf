using HpMlmc.Galerkin;
using static System.FormattableString;

namespace HpMlmc.Flow;

/// <summary>What adapted levels are for, and how they are chosen.</summary>
/// <remarks>
/// Unless you name points or walls, or set <see cref="Everywhere"/>, the levels serve the probes of the options and the
/// wall whose force must settle. Without those they serve the whole domain.
/// </remarks>
public sealed record Adaptation
{
    // The decay of an element's modes is judged from the three highest, and the mean is none of them.
    private const int LeastPilotDegree = 3;

    /// <summary>The points at which quantities are read.</summary>
    public IReadOnlyList<Point> Points { get; init; } = [];

    /// <summary>The walls whose forces or curves are quantities.</summary>
    public IReadOnlyList<string> Walls { get; init; } = [];

    /// <summary>Whether a quantity is a field, or an integral over the domain.</summary>
    public bool Everywhere { get; init; }

    /// <summary>A level's estimated error over that of the level below, from 0.01 to 0.9. The default is 0.2.</summary>
    public double ErrorFactor
    {
        get;
        init =>
            field = value is >= 0.01 and <= 0.9
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(ErrorFactor),
                    Invariant($"ErrorFactor must be from 0.01 to 0.9, not {value}.")
                );
    } = 0.2;

    /// <summary>
    /// The degree of the pilot solves, from 3 to 10. They must show the flow's features. The default is 4.
    /// </summary>
    public int PilotDegree
    {
        get;
        init =>
            field = value is >= LeastPilotDegree and <= Discretization.MaxDegree
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(PilotDegree),
                    Invariant(
                        $"PilotDegree must be from {LeastPilotDegree} to {Discretization.MaxDegree}, not {value}."
                    )
                );
    } = 4;

    /// <summary>
    /// A folder that keeps the levels, such as the run directory, or null. The same call then reads them from there in
    /// place of solving the pilots, so that a resumed run and a cluster's tasks have the same levels.
    /// </summary>
    public string? Directory { get; init; }

    /// <summary>The same with what the options imply, if nothing was named.</summary>
    internal Adaptation For(SolveOptions options)
    {
        if (Points is null || Walls is null)
        {
            throw new ArgumentException("The points and the walls of an adaptation may be empty, but not null.");
        }

        string[] walls = options.Settling?.Boundary is { } wall ? [wall] : [];
        return Everywhere || Points.Count + Walls.Count > 0
            ? this
            : this with
            {
                Points = options.Probes,
                Walls = walls,
                Everywhere = options.Probes.Count + walls.Length == 0,
            };
    }
}
