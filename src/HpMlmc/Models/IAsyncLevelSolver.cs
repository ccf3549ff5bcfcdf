using HpMlmc.Statistics;

namespace HpMlmc;

/// <summary>A solver that waits for something else, such as a server or another process.</summary>
/// <remarks>
/// As many solves are kept under way as <see cref="ILevelSolver{TSolution}.MaxConcurrency"/> allows, up to 1,024,
/// however few cores there are. With no such limit, one runs for each core.
/// </remarks>
/// <typeparam name="TSolution">What one solve returns.</typeparam>
public interface IAsyncLevelSolver<TSolution> : ILevelSolver<TSolution>
{
    /// <inheritdoc cref="ILevelSolver{TSolution}.Solve"/>
    Task<TSolution> SolveAsync(int level, InputSample input, SolveContext context);

    // Workers are threads of their own, so waiting starves no thread pool.
    /// <inheritdoc/>
    TSolution ILevelSolver<TSolution>.Solve(int level, InputSample input, SolveContext context) =>
        SolveAsync(level, input, context).GetAwaiter().GetResult();
}
