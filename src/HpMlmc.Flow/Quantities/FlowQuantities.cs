using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>
/// A flow's quantities of interest. For any other, give <see cref="Quantity"/> a function of the
/// <see cref="FlowSolution"/>.
/// </summary>
public static partial class FlowQuantities
{
    /// <summary>A function of the state at the end time, as a field in the norm of L2(D).</summary>
    /// <remarks>The meshes must cover the same domain, nested or not, and the degree must not fall.</remarks>
    /// <param name="solver">The solver.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="value">The function, such as <c>(gas, state) =&gt; gas.Pressure(state)</c>.</param>
    public static IQuantityOfInterest<FlowSolution> Field(
        this FlowLevelSolver solver,
        string name,
        Func<Gas, State, double> value
    )
    {
        Check(solver, name, value);
        return new FieldQuantity(name, solver.Hierarchy, value, null);
    }

    /// <summary>A <see cref="Field"/> of a function that also takes the solver's gradients.</summary>
    /// <param name="solver">The solver.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="value">The function, such as <c>(gas, state, gradients) =&gt; gradients.Vorticity</c>.</param>
    public static IQuantityOfInterest<FlowSolution> GradientField(
        this FlowLevelSolver solver,
        string name,
        Func<Gas, State, Gradients, double> value
    )
    {
        Check(solver, name, value);
        return new FieldQuantity(name, solver.Hierarchy, null, value);
    }

    /// <summary>The integral over the domain of a function of the state at the end time.</summary>
    /// <inheritdoc cref="Field" path="/param"/>
    public static IQuantityOfInterest<FlowSolution> Integral(
        this FlowLevelSolver solver,
        string name,
        Func<Gas, State, double> value
    )
    {
        Check(solver, name, value);
        return Quantity.Scalar(name, (FlowSolution solution) =>
            solution.Integrate((_, state) => value(solution.Gas, state))
        );
    }

    /// <summary>
    /// The force on a boundary as a vector of two: its mean over the sample times, or with none its value at the end.
    /// </summary>
    /// <param name="solver">The solver.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="boundary">The name of the boundary.</param>
    public static IQuantityOfInterest<FlowSolution> Force(this FlowLevelSolver solver, string name, string boundary)
    {
        CheckWall(solver, name, boundary);
        return Quantity.Vector(name, QuantitySpace.Vector(2), (FlowSolution solution) =>
        {
            var forces = solution.ForceSeries(boundary).DefaultIfEmpty(solution.ForceOn(boundary));
            return [forces.Average(force => force.X1), forces.Average(force => force.X2)];
        });
    }

    /// <summary>
    /// A function of the state at a probe, at each sample time. Its norm is the root mean square over those times.
    /// </summary>
    /// <param name="solver">The solver.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="probe">One of the solver's <see cref="SolveOptions.Probes"/>.</param>
    /// <param name="value">The function, such as <c>(gas, state) =&gt; gas.Pressure(state)</c>.</param>
    public static IQuantityOfInterest<FlowSolution> Probe(
        this FlowLevelSolver solver,
        string name,
        Point probe,
        Func<Gas, State, double> value
    )
    {
        var signal = Signal(solver, name, probe, value);
        double[] times = [.. solver.Options.SampleTimes];
        var space =
            times.Length == 1
                ? QuantitySpace.Scalar
                : QuantitySpace.Curve("time", times, Array.ConvertAll(times, _ => 1.0 / times.Length));
        return Quantity.Vector(name, space, signal);
    }

    /// <summary>
    /// The <see cref="AmplitudeSpectrum"/> of a function of the state at a probe, in the L2 norm over frequency.
    /// </summary>
    /// <param name="solver">The solver, whose sample times must be evenly spaced.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="probe">One of the solver's <see cref="SolveOptions.Probes"/>.</param>
    /// <param name="value">The function, such as <c>(gas, state) =&gt; gas.Pressure(state)</c>.</param>
    /// <param name="blockLength">The number of samples in each of the blocks, which overlap by half.</param>
    public static IQuantityOfInterest<FlowSolution> Spectrum(
        this FlowLevelSolver solver,
        string name,
        Point probe,
        Func<Gas, State, double> value,
        int blockLength
    )
    {
        var signal = Signal(solver, name, probe, value);
        var times = solver.Options.SampleTimes;
        double interval = Interval(times, $"The spectrum '{name}'");
        var silence = AmplitudeSpectrum.Of(new double[times.Count], interval, blockLength);
        var space = QuantitySpace.Curve(
            "frequency",
            [.. silence.Frequencies],
            [.. silence.Frequencies.Select(_ => silence.Resolution)]
        );
        return Quantity.Vector(name, space.AsNonNegative(), (FlowSolution solution) =>
            AmplitudeSpectrum.Of(signal(solution), interval, blockLength).Amplitudes
        );
    }

    /// <summary>
    /// Writes the mean and the standard deviation of each estimated field as a VTU file, for ParaView.
    /// </summary>
    /// <param name="solver">The solver of the estimate.</param>
    /// <param name="path">The file, which is replaced once the new one is complete.</param>
    /// <param name="result">The estimate.</param>
    /// <exception cref="ArgumentException">The result has no field on the solver's nodes.</exception>
    public static void WriteVtu(this FlowLevelSolver solver, string path, MlmcResult result)
    {
        Check(solver, path, result);

        // A run that was cut short may end in levels with no sample, which are not in the estimate.
        var finest = solver.Hierarchy[Math.Max(result.Levels.TakeWhile(level => level.Samples > 0).Count() - 1, 0)];
        VtuField[] fields =
        [
            .. result
                .Quantities.Where(quantity =>
                    quantity.Space.Kind == QuantityKind.Field && quantity.Space.Length == finest.Nodes.Count
                )
                .SelectMany(field =>
                    new[]
                    {
                        VtuField.Nodal($"{field.Name} mean", finest.Layout, [.. field.Means]),
                        VtuField.Deviation($"{field.Name} deviation", finest.Layout, [.. field.Variances]),
                    }
                ),
        ];
        VtuWriter.Write(
            path,
            finest.Mesh,
            finest.Degree,
            fields.Length > 0
                ? [.. fields, .. VtuField.Degrees(finest.Layout)]
                : throw new ArgumentException($"The result has no field on {finest}.")
        );
    }

    private static Func<FlowSolution, IReadOnlyList<double>> Signal(
        FlowLevelSolver solver,
        string name,
        Point probe,
        Func<Gas, State, double> value
    )
    {
        Check(solver, name, value);
        var (index, times) = (solver.Options.Probes.ToList().IndexOf(probe), solver.Options.SampleTimes.Count);
        if (index < 0 || times == 0)
        {
            throw new ArgumentException(
                $"The quantity '{name}' needs the probe {probe} and sample times in the solver's options.",
                nameof(probe)
            );
        }

        int probes = solver.Options.Probes.Count;
        return solution =>
            solution.SeriesOfProbes.Count == probes && solution.SampleTimes.Count == times
                ? [.. solution.SeriesOfProbes[index].Select(state => value(solution.Gas, state))]
                : throw new ArgumentException(
                    $"The quantity '{name}' needs as many probes and sample times in each solve as the solver has."
                );
    }

    private static void Check(FlowLevelSolver solver, string name, object value)
    {
        ArgumentNullException.ThrowIfNull(solver);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(value);
    }
}
