using HpMlmc.Galerkin.Physics;

namespace HpMlmc.Galerkin.Steady;

/// <summary>
/// What the boundaries keep in. A closed domain has a steady state for each amount that it holds, and local steps and
/// a start from another solution would both change that amount.
/// </summary>
internal enum Enclosure
{
    /// <summary>Gas can come and go.</summary>
    Open,

    /// <summary>No gas can leave, but heat can. Only the mass must be restored.</summary>
    KeepsMass,

    /// <summary>Neither gas nor heat can leave, so the steps themselves must conserve.</summary>
    KeepsMore,
}

internal static class Enclosures
{
    public static Enclosure Of(FlowProblem problem)
    {
        var conditions = problem.Conditions;
        return problem.Sponges.Count > 0 || conditions.Any(condition => !condition.IsWall) ? Enclosure.Open
            : conditions.Any(condition => condition.Kind == BoundaryKind.IsothermalWall) ? Enclosure.KeepsMass
            : Enclosure.KeepsMore;
    }
}
