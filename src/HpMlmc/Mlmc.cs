using System.Runtime.CompilerServices;
using HpMlmc.Designs;
using HpMlmc.Driver;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;
using HpMlmc.Storage;

namespace HpMlmc;

/// <summary>Estimates the mean and variance of a model's result by multilevel Monte Carlo.</summary>
/// <example>
/// <code>
/// var inputs = new RandomInputs { { "rate", new ContinuousUniform(0.5, 1.5) } };
/// var options = new MlmcOptions { Tolerance = 1e-3 };
/// var result = await Mlmc.EstimateAsync(inputs, (level, y) => Decay(y["rate"], 4 &lt;&lt; level), options);
/// Console.WriteLine($"{result.Mean} ± {result.Error}");
///
/// // Euler steps of u' = -rate * u up to t = 1. Each level takes twice as many as the one below.
/// static double Decay(double rate, int steps) => Math.Pow(1 - rate / steps, steps);
/// </code>
/// </example>
public static partial class Mlmc
{
    /// <summary>Estimates a model's quantities.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <returns>The best estimate, whether or not it converged.</returns>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="SampleFailedException">A solve threw, or gave a value that is not finite.</exception>
    /// <exception cref="MlmcException">The run directory was refused or could not be written.</exception>
    [OverloadResolutionPriority(MlmcModel.FirstOverloads)]
    public static Task<MlmcResult> EstimateAsync(
        MlmcModel model,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        var study = new Study(model, options, DesignRegistry.For);
        return Task.Run(() => Estimator.RunAsync(study, progress, cancellationToken), CancellationToken.None);
    }

    /// <summary>Estimates the number that a function of level and input returns.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="function">
    /// The model. It is called from several threads at once unless the options allow only one.
    /// </param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    [OverloadResolutionPriority(MlmcModel.FirstOverloads)]
    public static Task<MlmcResult> EstimateAsync(
        RandomInputs inputs,
        Func<int, InputSample, double> function,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, function), options, progress, cancellationToken);

    /// <summary>Estimates one quantity of a solver's solution.</summary>
    /// <typeparam name="TSolution">What the solver returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="solver">The solver.</param>
    /// <param name="quantity">The quantity.</param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    [OverloadResolutionPriority(MlmcModel.FirstOverloads)]
    public static Task<MlmcResult> EstimateAsync<TSolution>(
        RandomInputs inputs,
        ILevelSolver<TSolution> solver,
        IQuantityOfInterest<TSolution> quantity,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, solver, quantity), options, progress, cancellationToken);

    /// <summary>Estimates several quantities from the same solves of a solver.</summary>
    /// <typeparam name="TSolution">What the solver returns.</typeparam>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="solver">The solver.</param>
    /// <param name="quantities">The quantities, with their tolerances.</param>
    /// <param name="options">The tolerance, and how to reach it.</param>
    /// <param name="progress">Hears how far the run has come.</param>
    /// <param name="cancellationToken">Ends the run with the estimate so far, and no exception.</param>
    /// <inheritdoc path="/returns|/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    [OverloadResolutionPriority(MlmcModel.SolverListOverloads)]
    public static Task<MlmcResult> EstimateAsync<TSolution>(
        RandomInputs inputs,
        ILevelSolver<TSolution> solver,
        Quantities<TSolution> quantities,
        MlmcOptions options,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => EstimateAsync(MlmcModel.Create(inputs, solver, quantities), options, progress, cancellationToken);

    /// <summary>Checks a model and its options as an estimate would. Nothing is solved, read or written.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">The options.</param>
    /// <exception cref="ArgumentException">An option is out of range, or does not suit the model.</exception>
    public static void Check(MlmcModel model, MlmcOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        _ = new Study(model, options, DesignRegistry.For);
    }

    /// <summary>
    /// Runs one sample alone on the calling thread, for debugging. What the solver throws is not caught.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="sample">The sample, such as <see cref="SampleFailedException.Sample"/>.</param>
    public static SampleValues RunSample(MlmcModel model, SampleId sample)
    {
        ArgumentNullException.ThrowIfNull(model);
        return SampleEvaluator.RunAlone(
            new(model, new() { Seed = sample.Seed, Tolerance = 1 }, DesignRegistry.For),
            sample
        );
    }

    /// <summary>Solves a table of inputs on one level, on threads or with the options' executor.</summary>
    /// <param name="model">The model.</param>
    /// <param name="level">The level.</param>
    /// <param name="inputs">The inputs, with at most 2²⁰ values in all.</param>
    /// <param name="options">
    /// How the solves run. What is said of the estimate is ignored. A run directory holds one table, and resumes it.
    /// </param>
    /// <param name="progress">Hears how far the solves have come.</param>
    /// <param name="cancellationToken">Ends the call with the rows so far, and no exception.</param>
    /// <inheritdoc path="/exception"
    ///     cref="EstimateAsync(MlmcModel, MlmcOptions, IProgress{MlmcProgress}?, CancellationToken)"/>
    public static Task<SolvedTable> SolveAsync(
        MlmcModel model,
        int level,
        IEnumerable<InputSample> inputs,
        MlmcOptions? options = null,
        IProgress<MlmcProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(inputs);
        var study = TableRun.StudyOf(model, level, inputs, options ?? new());
        return Task.Run(() => TableRun.RunAsync(study, progress, cancellationToken), CancellationToken.None);
    }

    /// <summary>Reads the latest estimate of a stored run, which may still be under way. It needs no solver.</summary>
    /// <remarks>
    /// A run that has not ended also has its <see cref="MlmcResult.Progress"/>. Looking never disturbs a run.
    /// </remarks>
    /// <param name="runDirectory">The run's <see cref="MlmcOptions.RunDirectory"/>.</param>
    /// <exception cref="MlmcException">There is no run, or its file is damaged or of a newer format.</exception>
    public static MlmcResult Open(string runDirectory)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(runDirectory);
        return Onlooker.Open(runDirectory, DateTime.UtcNow);
    }

    /// <summary>Reads the kept samples of a stored run, which may still be under way. Nothing is solved.</summary>
    /// <param name="runDirectory">The run's <see cref="MlmcOptions.RunDirectory"/>.</param>
    /// <param name="model">The run's model, which gives each sample's inputs.</param>
    /// <exception cref="MlmcException">There is no run, it keeps no samples, or it is another model's.</exception>
    public static SampleTable OpenSamples(string runDirectory, MlmcModel model)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(runDirectory);
        ArgumentNullException.ThrowIfNull(model);
        return KeptSamples.Open(runDirectory, model);
    }
}
