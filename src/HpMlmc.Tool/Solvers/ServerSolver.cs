using HpMlmc.Statistics;
using HpMlmc.Tool.Quantities;
using HpMlmc.UmBridge;

namespace HpMlmc.Tool.Solvers;

/// <summary>A server's levels and any formulas beside them, as one solver.</summary>
/// <param name="server">The server.</param>
/// <param name="served">Those of the study's levels that are the server's.</param>
/// <param name="recipes">The recipe of each of the study's levels.</param>
/// <param name="study">The study.</param>
internal sealed class ServerSolver(
    UmBridgeSolver server,
    Level[] served,
    Recipe<double[]>[] recipes,
    SolverTables study
) : IAsyncLevelSolver<Readings>
{
    public int LevelCount => recipes.Length;

    public int? MaxConcurrency => server.MaxConcurrency;

    public string WorkUnit => study.WorkUnit ?? ((ILevelSolver<double[]>)server).WorkUnit;

    public double? BiasDecay => study.BiasDecay;

    public LevelInfo Describe(int level) => study.Levels[level].IsFormula ? new() : server.Describe(OnServer(level));

    public async Task<Readings> SolveAsync(int level, InputSample input, SolveContext context)
    {
        double[]? output = study.Levels[level].IsFormula
            ? null
            : await server.SolveAsync(OnServer(level), input, context);
        if (study.Levels[level].Work is { } work)
        {
            context.ReportWork(work);
        }

        return recipes[level].Apply(output, input);
    }

    private int OnServer(int level) => Array.IndexOf(served, study.Levels[level]);
}
