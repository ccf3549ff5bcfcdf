using System.Runtime.CompilerServices;
using HpMlmc.Statistics;

namespace HpMlmc;

// Each of these is short for MlmcModel.Create with the same first arguments, and then an estimate of that model.
public static partial class Mlmc
{
    /// <summary>Estimates the number that a function of level, input and context returns.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once, each with a <see cref="SolveContext"/> of its own.
    /// </param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    public static Task<MlmcResult> EstimateAsync(
        RandomInputs inputs,
        Func<int, InputSample, SolveContext, double> function,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function), options, progress, cancellationToken);

    /// <summary>Estimates the number that an asynchronous function returns.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    public static Task<MlmcResult> EstimateAsync(
        RandomInputs inputs,
        Func<int, InputSample, Task<double>> function,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function), options, progress, cancellationToken);

    /// <summary>Estimates the number that an asynchronous function with a context returns.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    public static Task<MlmcResult> EstimateAsync(
        RandomInputs inputs,
        Func<int, InputSample, SolveContext, Task<double>> function,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function), options, progress, cancellationToken);

    /// <summary>Estimates each value of the array that a function of level and input returns.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once unless the options allow only one.
    /// </param>
    /// <param name="space">
    /// The length and the norm of the array on every level, such as <see cref="QuantitySpace.Vector(int)"/>.
    /// </param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    [OverloadResolutionPriority(MlmcModel.SpaceOverloads)]
    public static Task<MlmcResult> EstimateAsync(
        RandomInputs inputs,
        Func<int, InputSample, double[]> function,
        QuantitySpace space,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function, space), options, progress, cancellationToken);

    /// <summary>Estimates each value of the array that a function of level, input and context returns.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once, each with a <see cref="SolveContext"/> of its own.
    /// </param>
    /// <param name="space">
    /// The length and the norm of the array on every level, such as <see cref="QuantitySpace.Vector(int)"/>.
    /// </param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    [OverloadResolutionPriority(MlmcModel.SpaceOverloads)]
    public static Task<MlmcResult> EstimateAsync(
        RandomInputs inputs,
        Func<int, InputSample, SolveContext, double[]> function,
        QuantitySpace space,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function, space), options, progress, cancellationToken);

    /// <summary>Estimates each value of the array that an asynchronous function returns.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    /// <param name="space">
    /// The length and the norm of the array on every level, such as <see cref="QuantitySpace.Vector(int)"/>.
    /// </param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    [OverloadResolutionPriority(MlmcModel.SpaceOverloads)]
    public static Task<MlmcResult> EstimateAsync(
        RandomInputs inputs,
        Func<int, InputSample, Task<double[]>> function,
        QuantitySpace space,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function, space), options, progress, cancellationToken);

    /// <summary>Estimates each value of the array that an asynchronous function with a context returns.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    /// <param name="space">
    /// The length and the norm of the array on every level, such as <see cref="QuantitySpace.Vector(int)"/>.
    /// </param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    [OverloadResolutionPriority(MlmcModel.SpaceOverloads)]
    public static Task<MlmcResult> EstimateAsync(
        RandomInputs inputs,
        Func<int, InputSample, SolveContext, Task<double[]>> function,
        QuantitySpace space,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function, space), options, progress, cancellationToken);

    /// <summary>Estimates several quantities of what a function of level and input returns.</summary>
    /// <typeparam name="TSolution">What the function returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once unless the options allow only one.
    /// </param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    public static Task<MlmcResult> EstimateAsync<TSolution>(
        RandomInputs inputs,
        Func<int, InputSample, TSolution> function,
        Quantities<TSolution> quantities,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function, quantities), options, progress, cancellationToken);

    /// <summary>Estimates several quantities of what a function of level, input and context returns.</summary>
    /// <typeparam name="TSolution">What the function returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once, each with a <see cref="SolveContext"/> of its own.
    /// </param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    public static Task<MlmcResult> EstimateAsync<TSolution>(
        RandomInputs inputs,
        Func<int, InputSample, SolveContext, TSolution> function,
        Quantities<TSolution> quantities,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function, quantities), options, progress, cancellationToken);

    /// <summary>Estimates several quantities of what an asynchronous function returns.</summary>
    /// <typeparam name="TSolution">What the function returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    [OverloadResolutionPriority(MlmcModel.TaskOverloads)]
    public static Task<MlmcResult> EstimateAsync<TSolution>(
        RandomInputs inputs,
        Func<int, InputSample, Task<TSolution>> function,
        Quantities<TSolution> quantities,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function, quantities), options, progress, cancellationToken);

    /// <summary>Estimates several quantities of what an asynchronous function with a context returns.</summary>
    /// <typeparam name="TSolution">What the function returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. As many calls are under way as <see cref="MlmcOptions.Threads"/> says, however few cores there are.
    /// </param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    [OverloadResolutionPriority(MlmcModel.TaskOverloads)]
    public static Task<MlmcResult> EstimateAsync<TSolution>(
        RandomInputs inputs,
        Func<int, InputSample, SolveContext, Task<TSolution>> function,
        Quantities<TSolution> quantities,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function, quantities), options, progress, cancellationToken);
}
