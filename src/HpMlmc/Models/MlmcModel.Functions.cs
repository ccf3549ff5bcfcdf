using System.Runtime.CompilerServices;
using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc;

// A function may take a context, and may be asynchronous. It returns a number, an array, or anything with quantities.
public abstract partial class MlmcModel
{
    /// <summary>A function of level, input and context that returns one number.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once, each with a <see cref="SolveContext"/> of its own.
    /// </param>
    public static MlmcModel Create(RandomInputs inputs, Func<int, InputSample, SolveContext, double> function) =>
        Create(inputs, function, Identity());

    /// <summary>An asynchronous function that returns one number.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    public static MlmcModel Create(RandomInputs inputs, Func<int, InputSample, Task<double>> function) =>
        Create(inputs, function, Identity());

    /// <summary>An asynchronous function with a context that returns one number.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    public static MlmcModel Create(RandomInputs inputs, Func<int, InputSample, SolveContext, Task<double>> function) =>
        Create(inputs, function, Identity());

    /// <summary>A function of level and input that returns an array.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once unless the options allow only one.
    /// </param>
    /// <param name="space">
    /// The length and the norm of the array on every level, such as <see cref="QuantitySpace.Vector(int)"/>.
    /// </param>
    [OverloadResolutionPriority(SpaceOverloads)]
    public static MlmcModel Create(
        RandomInputs inputs,
        Func<int, InputSample, double[]> function,
        QuantitySpace space
    ) => Create(inputs, function, Identity(space));

    /// <summary>A function of level, input and context that returns an array.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once, each with a <see cref="SolveContext"/> of its own.
    /// </param>
    /// <param name="space">
    /// The length and the norm of the array on every level, such as <see cref="QuantitySpace.Vector(int)"/>.
    /// </param>
    [OverloadResolutionPriority(SpaceOverloads)]
    public static MlmcModel Create(
        RandomInputs inputs,
        Func<int, InputSample, SolveContext, double[]> function,
        QuantitySpace space
    ) => Create(inputs, function, Identity(space));

    /// <summary>An asynchronous function that returns an array.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    /// <param name="space">
    /// The length and the norm of the array on every level, such as <see cref="QuantitySpace.Vector(int)"/>.
    /// </param>
    [OverloadResolutionPriority(SpaceOverloads)]
    public static MlmcModel Create(
        RandomInputs inputs,
        Func<int, InputSample, Task<double[]>> function,
        QuantitySpace space
    ) => Create(inputs, function, Identity(space));

    /// <summary>An asynchronous function with a context that returns an array.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    /// <param name="space">
    /// The length and the norm of the array on every level, such as <see cref="QuantitySpace.Vector(int)"/>.
    /// </param>
    [OverloadResolutionPriority(SpaceOverloads)]
    public static MlmcModel Create(
        RandomInputs inputs,
        Func<int, InputSample, SolveContext, Task<double[]>> function,
        QuantitySpace space
    ) => Create(inputs, function, Identity(space));

    /// <summary>A function of level and input, and several quantities of what it returns.</summary>
    /// <typeparam name="TSolution">What the function returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once unless the options allow only one.
    /// </param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    public static MlmcModel Create<TSolution>(
        RandomInputs inputs,
        Func<int, InputSample, TSolution> function,
        Quantities<TSolution> quantities
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        return Create(inputs, (level, input, _) => function(level, input), quantities);
    }

    /// <summary>A function of level, input and context, and several quantities of what it returns.</summary>
    /// <typeparam name="TSolution">What the function returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once, each with a <see cref="SolveContext"/> of its own.
    /// </param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    public static MlmcModel Create<TSolution>(
        RandomInputs inputs,
        Func<int, InputSample, SolveContext, TSolution> function,
        Quantities<TSolution> quantities
    )
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(function);
        return new SolutionModel<TSolution>(
            inputs.Snapshot(),
            function,
            ModelQuantity.Of(quantities),
            isAsynchronous: false
        );
    }

    /// <summary>An asynchronous function, and several quantities of what it returns.</summary>
    /// <typeparam name="TSolution">What the function returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    [OverloadResolutionPriority(TaskOverloads)]
    public static MlmcModel Create<TSolution>(
        RandomInputs inputs,
        Func<int, InputSample, Task<TSolution>> function,
        Quantities<TSolution> quantities
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        return Create(inputs, (level, input, _) => function(level, input), quantities);
    }

    /// <summary>An asynchronous function with a context, and several quantities of what it returns.</summary>
    /// <typeparam name="TSolution">What the function returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    [OverloadResolutionPriority(TaskOverloads)]
    public static MlmcModel Create<TSolution>(
        RandomInputs inputs,
        Func<int, InputSample, SolveContext, Task<TSolution>> function,
        Quantities<TSolution> quantities
    )
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(function);
        return new SolutionModel<TSolution>(
            inputs.Snapshot(),
            Solve,
            ModelQuantity.Of(quantities),
            isAsynchronous: true
        );

        // Workers are threads of their own, so waiting starves no thread pool.
        TSolution Solve(int level, InputSample input, SolveContext context) =>
            function(level, input, context).GetAwaiter().GetResult();
    }

    /// <summary>The quantity of a model that returns the array itself.</summary>
    private static Quantities<double[]> Identity(QuantitySpace space) =>
        [Quantity.Vector<double[]>(Quantity.DefaultName, space, values => values)];
}
