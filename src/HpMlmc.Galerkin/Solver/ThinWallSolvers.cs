using System.Collections.Concurrent;

namespace HpMlmc.Galerkin;

/// <summary>
/// A condition on an inner curve changes which elements are neighbours. So each set of such curves gets a solver of its
/// own, on the mesh cut along them, when a problem first asks for it.
/// </summary>
internal sealed class ThinWallSolvers(Discretization discretization, int vectorBits)
{
    private readonly ConcurrentDictionary<string, FlowSolver> _solvers = new();

    /// <summary>The solver for a problem's thin walls, or null if it has none.</summary>
    public FlowSolver? For(FlowProblem problem)
    {
        var mesh = discretization.Mesh;
        string[] walls = [.. mesh.InnerCurveNames.Where(problem.HasCondition).Where(mesh.IsThinWall)];
        return walls.Length == 0
            ? null
            : _solvers.GetOrAdd(CurveNames.Key(walls), _ => new(discretization.CutAlong(walls), vectorBits));
    }
}
