using HpMlmc.Statistics;

namespace HpMlmc.Models;

/// <summary>A solver, which unlike a function describes its own levels.</summary>
internal sealed class SolverModel<TSolution>(
    RandomInputs inputs,
    ILevelSolver<TSolution> solver,
    ModelQuantity<TSolution>[] quantities
) : SolutionModel<TSolution>(inputs, solver.Solve, quantities, solver is IAsyncLevelSolver<TSolution>)
{
    internal override int? LevelCount => solver.LevelCount;

    internal override int? MaxConcurrency => solver.MaxConcurrency;

    internal override string WorkUnit => solver.WorkUnit;

    internal override double? BiasDecay => solver.BiasDecay;

    internal override LevelInfo Describe(int level) =>
        solver is IInputAwareSolver aware ? aware.Describe(level, Inputs!) : solver.Describe(level);
}
