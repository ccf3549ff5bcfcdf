using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc;

/// <summary>A deterministic solver with a hierarchy of ever finer levels.</summary>
/// <remarks>
/// The same level and input must give the same solution. The library draws the inputs and pairs each level with the one
/// below.
/// </remarks>
/// <typeparam name="TSolution">What one solve returns.</typeparam>
/// <example>
/// <code>
/// sealed class DecaySolver : ILevelSolver&lt;double>
/// {
///     public int LevelCount => 12;
///
///     public double Solve(int level, InputSample input, SolveContext context)
///     {
///         int steps = 4 &lt;&lt; level;
///         context.ReportWork(steps);
///         return Math.Pow(1 - input["rate"] / steps, steps);
///     }
/// }
/// </code>
/// </example>
public interface ILevelSolver<TSolution>
{
    /// <summary>How many levels there are. Level 0 is the coarsest.</summary>
    int LevelCount { get; }

    /// <summary>
    /// How many solves may run at once, or null for any number. Return 1 if the solver is not thread-safe.
    /// </summary>
    int? MaxConcurrency => null;

    /// <summary>The unit of the work passed to <see cref="SolveContext.ReportWork"/>.</summary>
    string WorkUnit => WorkUnits.Unnamed;

    /// <summary>
    /// The factor, between 0 and 1, by which theory says that the bias shrinks from one level to the next.
    /// With null the factor is observed, which takes three levels.
    /// </summary>
    double? BiasDecay => null;

    /// <summary>Describes a level, for the result and to refuse a stored run of another hierarchy.</summary>
    /// <param name="level">A level below <see cref="LevelCount"/>.</param>
    LevelInfo Describe(int level) => new();

    /// <summary>Solves the problem for one input on one level.</summary>
    /// <param name="level">A level below <see cref="LevelCount"/>.</param>
    /// <param name="input">The values of the random inputs.</param>
    /// <param name="context">Cancellation, scratch memory, threads, and a way to report work.</param>
    /// <returns>The solution. Its quantities are evaluated before the same worker starts another solve.</returns>
    TSolution Solve(int level, InputSample input, SolveContext context);
}
