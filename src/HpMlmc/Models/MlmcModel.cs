using System.Runtime.CompilerServices;
using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc;

/// <summary>
/// What is estimated: random inputs, a solver and its quantities, or a coupled sampler that draws its own numbers.
/// </summary>
/// <example>
/// <code>
/// var inputs = new RandomInputs { { "rate", new ContinuousUniform(0.5, 1.5) } };
/// var model = MlmcModel.Create(inputs, (level, y) => Math.Pow(1 - y["rate"] / (4 &lt;&lt; level), 4 &lt;&lt; level));
/// var pilot = await Mlmc.EstimateAsync(model, new() { PilotSamples = [200, 100, 50, 20] });
/// var result = await Mlmc.EstimateAsync(model, new() { Tolerance = 1e-3 });
/// </code>
/// </example>
public abstract partial class MlmcModel
{
    /// <summary>
    /// The priority of the overloads of version 0.1. An argument with no type of its own, such as null or new(), may
    /// fit a later overload too, and must still choose the one that it always did.
    /// </summary>
    internal const int FirstOverloads = 2;

    /// <summary>
    /// The priority of the overloads for a function that returns a task. Without it, the task itself could be taken for
    /// the solution.
    /// </summary>
    internal const int TaskOverloads = 1;

    /// <summary>
    /// The priority of the overloads for a solver with a list of quantities. An argument new() fits an interface too,
    /// but can only mean the list. Of the calls of version 0.1, this draws only those that pass null and are refused.
    /// </summary>
    internal const int SolverListOverloads = FirstOverloads + 1;

    /// <summary>
    /// The priority of the overloads that take a space. It has no public constructor, so an argument new() in its place
    /// can only mean a list of quantities.
    /// </summary>
    internal const int SpaceOverloads = -1;

    private protected MlmcModel(RandomInputs? inputs, IReadOnlyList<ModelQuantity> quantities)
    {
        Inputs = inputs;
        Quantities =
            quantities.Count > 0
                ? quantities
                : throw new ArgumentException("There is no quantity to estimate.", nameof(quantities));
    }

    /// <summary>The inputs, or null for a coupled model.</summary>
    internal RandomInputs? Inputs { get; }

    internal IReadOnlyList<ModelQuantity> Quantities { get; }

    /// <summary>The number of levels, or null where a function leaves it to the options.</summary>
    internal virtual int? LevelCount => null;

    internal virtual int? MaxConcurrency => null;

    /// <summary>Whether solves wait rather than compute, so that more may run than there are cores.</summary>
    internal virtual bool IsAsynchronous => false;

    internal virtual string WorkUnit => WorkUnits.Unnamed;

    internal virtual double? BiasDecay => null;

    /// <summary>A function of level and input that returns one number.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once unless the options allow only one.
    /// </param>
    [OverloadResolutionPriority(FirstOverloads)]
    public static MlmcModel Create(RandomInputs inputs, Func<int, InputSample, double> function)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(function);
        return new FunctionModel(inputs.Snapshot(), function);
    }

    /// <summary>A solver and one quantity.</summary>
    /// <typeparam name="TSolution">What the solver returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="solver">The solver.</param>
    /// <param name="quantity">The quantity.</param>
    [OverloadResolutionPriority(FirstOverloads)]
    public static MlmcModel Create<TSolution>(
        RandomInputs inputs,
        ILevelSolver<TSolution> solver,
        IQuantityOfInterest<TSolution> quantity
    ) => Create(inputs, solver, new Quantities<TSolution> { quantity });

    /// <summary>A solver and several quantities from the same solves.</summary>
    /// <typeparam name="TSolution">What the solver returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="solver">The solver.</param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    [OverloadResolutionPriority(SolverListOverloads)]
    public static MlmcModel Create<TSolution>(
        RandomInputs inputs,
        ILevelSolver<TSolution> solver,
        Quantities<TSolution> quantities
    )
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(solver);
        return new SolverModel<TSolution>(inputs.Snapshot(), solver, ModelQuantity.Of(quantities));
    }

    /// <summary>
    /// A sampler that draws its own random numbers, such as the path of an SDE, and pairs fine with coarse itself.
    /// </summary>
    /// <param name="sampler">
    /// Gets a level and the sample's own stream, and returns the values of that level and the one below for the same
    /// randomness. The coarse value of level 0 is ignored.
    /// </param>
    public static MlmcModel Coupled(Func<int, RandomStream, (double Fine, double Coarse)> sampler) =>
        Coupled(sampler, Identity());

    /// <summary>A sampler that draws its own random numbers, with several quantities from the same solutions.</summary>
    /// <typeparam name="TSolution">What the sampler returns for each of the two levels.</typeparam>
    /// <param name="sampler">
    /// Gets a level and the sample's own stream, and returns the solutions of that level and the one below for the same
    /// randomness. The coarse solution of level 0 is ignored.
    /// </param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    public static MlmcModel Coupled<TSolution>(
        Func<int, RandomStream, (TSolution Fine, TSolution Coarse)> sampler,
        Quantities<TSolution> quantities
    )
    {
        ArgumentNullException.ThrowIfNull(sampler);
        return new CoupledModel<TSolution>(sampler, ModelQuantity.Of(quantities));
    }

    /// <summary>
    /// The same coupled sampler, declared antithetic: its fine or its coarse value is an average of several solves.
    /// That keeps the mean right and nothing else, so the variance and the risk figures are withheld.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model is not a coupled sampler.</exception>
    public MlmcModel AsAntithetic()
    {
        var copy = Inputs is null
            ? (MlmcModel)MemberwiseClone()
            : throw new InvalidOperationException(
                "Only a coupled sampler pairs fine with coarse itself, and so can be antithetic."
            );
        copy.IsAntithetic = true;
        return copy;
    }

    internal bool IsAntithetic { get; private set; }

    internal virtual LevelInfo Describe(int level) => new();

    /// <summary>Computes the values of a level and, above level 0, of the one below in that one's own space.</summary>
    internal abstract void Evaluate(LevelLayout layout, in SampleSource source, Span<double> fine, Span<double> coarse);

    /// <summary>The quantity of a model that returns the number itself.</summary>
    private protected static Quantities<double> Identity() => new() { { Quantity.DefaultName, value => value } };
}
