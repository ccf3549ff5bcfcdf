using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;
using static HpMlmc.Galerkin.Simd.Lanes;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// The end of a stage: the surface terms, the Runge–Kutta update, the new traces and the limiter's test.
/// </summary>
internal sealed class UpdateKernels(KernelBuilder kernel, KernelShape shape, ElementKind kind)
    : BatchView(kernel, shape, kind)
{
    private const int Margin = 0,
        LeastDensity = 1,
        LeastPressure = 2,
        Mass = 3,
        Energy = 4,
        Volume = 5;

    /// <summary>The vectors from the start of a batch's state or register to that of the next.</summary>
    /// <remarks>
    /// The spare one keeps them from lying a multiple of 4 KiB apart, where the processor confuses them.
    /// </remarks>
    public static int RegisterStride(int nodes) => nodes * Conserved.Count + 1;

    /// <summary>The state comes first, then its remainders in single precision, and then the registers.</summary>
    public static int StateRegisters(VectorFormat format) => format.IsSingle ? 2 : 1;

    /// <summary>Advances the state by the rates of the stages before, in a scheme that keeps them all.</summary>
    public void AddEarlierRates(int registers) => Kernel.Repeat(N * N, node =>
        {
            for (int c = 0; c < Conserved.Count; c++)
            {
                var rates = RateAt(node)
                    .From(c - registers * RegisterStride(N * N))
                    .Read(registers, RegisterStride(N * N));
                var terms = rates.Select((rate, register) => Parameters[Parameter.EarlierWeights + register] * rate);
                Increase(node, c, StepFactor * terms.Aggregate((sum, term) => sum + term));
            }
        });

    /// <summary>Takes the fluxes of the four sides, and advances the state.</summary>
    public void AdvanceRows() =>
        FinishRows((node, c) => Increase(node, c, StepFactor * Parameters[Parameter.Advance] * RateAt(node)[c]));

    /// <summary>
    /// The same in any but the last of the <see cref="PairedStages"/>. Its frame's state is the predicted one.
    /// </summary>
    public void PredictRows() =>
        FinishRows(
            (node, c) =>
            {
                Lanes Kept(int register) =>
                    StateAt(node)[c + (register - PairedStages.Predicted) * RegisterStride(N * N)];
                var (start, step) = (Kept(-StateRegisters(Shape.Format)), Parameters[Parameter.Advance]);
                StateAt(node)[c] =
                    start
                    + step * (0.5 - PairedWeight) * Kept(PairedStages.FirstRate)
                    + step * PairedWeight * RateAt(node)[c];
            }
        );

    private void FinishRows(Action<LoopIndex, int> advance)
    {
        var (endLift, weights) = (
            Kernel.Table(Operators.EndLift),
            Kernel.Table(Operators.Weights.Select(weight => weight / 2))
        );
        Kernel.Once(() => Totals.Write([double.MaxValue, double.MaxValue, double.MaxValue, 0, 0, 0]));
        Kernel.Repeat(N, row =>
        {
            var nodes = Line(0, row);
            var (below, above) = (Metrics.SideScale(2) * endLift[row], Metrics.SideScale(3) * endLift[row + N]);
            for (int c = 0; c < Conserved.Count; c++)
            {
                Lanes Flux(int side, LoopIndex line) => AcrossAt(side, line)[c * N];
                var alongXi = Operators.Lift.Apply([
                    Metrics.SideScale(0) * Flux(0, row),
                    Metrics.SideScale(1) * Flux(1, row),
                ]);
                foreach (int i in Operators.Pairs.SelectMany(pair => pair))
                {
                    RateAt(nodes[i])[c] +=
                        Metrics.VolumeScale(nodes[i]) * (alongXi[i] + below * Flux(2, i) + above * Flux(3, i));
                    advance(nodes[i], c);
                }

                Kernel.Compute(Operators.Trace.Apply([.. nodes.Select(node => StateAt(node)[c])]));
            }

            Lanes Mean(Func<LoopIndex, Lanes> of) =>
                Operators.Mean.Apply([.. nodes.Select(node => Metrics.RelativeVolume(node) * of(node))])[0];
            Totals[Mass] += weights[row] * Mean(node => State(node).Density);
            Totals[Energy] += weights[row] * Mean(node => State(node).Energy);
            Totals[Volume] += weights[row] * Mean(_ => 1);
            Watch(WriteTraces(0, row));
        });
        Prefetcher.AddTo(Kernel, Shape, StagePart.AdvanceRows);
    }

    /// <summary>
    /// Finishes the traces, and leaves a margin that is positive only if the limiter has nothing to do. The test bounds
    /// the mean state's pressure by its total energy.
    /// </summary>
    public void TestColumns()
    {
        Lanes Floor(int total) =>
            LimiterKernel.Floor * (Metrics.IsUniform ? Totals[total] : Totals[total] / Totals[Volume]);
        Kernel.Repeat(N, column =>
        {
            var states = Array.ConvertAll(Line(1, column), State);
            Totals[Margin] = Min(
                Totals[Margin],
                states.Select(state => LimiterKernel.Excess(state, Floor(Energy))).Aggregate(Min)
            );
            Totals[LeastDensity] = Min(Totals[LeastDensity], states.Select(state => state.Density).Aggregate(Min));
            Watch(WriteTraces(1, column));
        });
        Kernel.Once(() =>
        {
            var margins = Min(
                Totals[LeastDensity] - Floor(Mass),
                Totals[LeastPressure] - Gas.KappaLessOne * Floor(Energy)
            );
            Totals[Margin] = Min(Totals[Margin], margins) + LimiterKernel.ZeroIfFinite(Totals[Mass] + Totals[Energy]);
        });
    }

    /// <summary>The traces alone, of a state that was set or limited.</summary>
    public void Traces()
    {
        Kernel.Repeat(N, row => WriteTraces(0, row));
        Kernel.Repeat(N, column => WriteTraces(1, column));
    }

    /// <summary>
    /// The two sums that limit the time step: Σ (|v·∇ξ| + c|∇ξ|)/2 and Σ ν|∇ξ|²/4, each term at its largest.
    /// </summary>
    public void StepLimit()
    {
        Kernel.Once(() => Totals.Write([0, 0, 0, 0]));
        Kernel.Repeat(N, row =>
        {
            var terms = Array.ConvertAll(Line(0, row), node =>
            {
                var state = Gas.ToPrimitive(State(node));
                Vector[] gradients = [Metrics.Gradient(0, node), Metrics.Gradient(1, node)];
                var convective = gradients.Select(g =>
                    Abs(state.Velocity.Dot(g)) + Gas.SoundSpeed(state) * Sqrt(g.Dot(g))
                );
                var viscosity = Gas.RelativeViscosity(state.Temperature) * (1 / state.Density);
                return convective.Concat(gradients.Select(g => g.Dot(g) * viscosity)).ToArray();
            });
            Kernel.Interleave(N, i => Kernel.Compute(terms[i]));
            Totals.Write([
                .. Totals.Read(4).Select((largest, k) => Max(largest, terms.Select(term => term[k]).Aggregate(Max))),
            ]);
        });
        Kernel.Once(() => Totals.Write([(Totals[0] + Totals[1]) / 2, Gas.Diffusion * (Totals[2] + Totals[3]) / 4]));
    }

    private void Increase(LoopIndex node, int component, Lanes change) =>
        Accumulate(StateAt(node).From(component), RegisterStride(N * N), change);

    private Primitive[] WriteTraces(int direction, LoopIndex line)
    {
        var ends = Operators.Trace.Apply(States(Line(direction, line)));
        var traces = Array.ConvertAll(ends, end => Gas.ToPrimitive(Conserved.Of(end)));
        Kernel.Compute(ends[0].Zip(ends[1]).SelectMany(pair => new[] { pair.First, pair.Second }));
        Kernel.Interleave(2, end => SideAt(2 * direction + end, line).Write(traces[end].Components, N));
        return traces;
    }

    private void Watch(Primitive[] traces)
    {
        Totals[LeastDensity] = Min(Totals[LeastDensity], Min(traces[0].Density, traces[1].Density));
        Totals[LeastPressure] = Min(Totals[LeastPressure], Min(traces[0].Pressure, traces[1].Pressure));
    }
}
