using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;
using static HpMlmc.Galerkin.Simd.Lanes;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// Shock capturing: a sensor, and a diffusion of the conserved state along ξ and along η. The diffusion only adds to
/// what the other kernels left, and is not run where no lane needs it.
/// </summary>
/// <remarks>
/// <see cref="Frame.Data"/> has the viscosity at the four corners, then for each side 1 or, on a boundary, 0, and then
/// each side's outward flux as [component][node].
/// </remarks>
internal sealed class ShockKernels(KernelBuilder kernel, KernelShape shape, ElementKind kind)
    : BatchView(kernel, shape, kind)
{
    public const int Corners = 0,
        IsInner = 4,
        Fluxes = 8;

    // The weight of the second highest mode in the roughness. More would find smooth flow rough, and smear contacts.
    private const double SecondModeWeight = 0.03;

    // A jump counts as strong from this many times the element's own value. A weaker one bears one step without
    // viscosity, and stays sharper for it.
    private const double StrongJump = 20;

    // Gas at rest counts as compressed, since a jump of its pressure is about to become a shock.
    private const double Stillness = 1e-30;

    private LanesArray Data => Kernel.Array(Frame.Data);

    /// <summary>
    /// The square of the roughness: the share of the highest modes in the pressure, or in the density unless contacts
    /// are kept.
    /// </summary>
    public void Sense()
    {
        // For each of the two, the sum of squares of the highest modes, and that of the whole.
        const int sensed = 2;
        var weights = Kernel.Table(Operators.Weights);
        LanesArray SensedAt(LoopIndex node) => Kernel.Array(Frame.Scratch).From(node * sensed);

        Kernel.Once(() => Totals.Write([0, 0, 0, 0]));
        Kernel.Repeat(N * N, node =>
            SensedAt(node).Write([State(node).Density, Gas.ToPrimitive(State(node)).Pressure])
        );
        Kernel.Repeat(N, line =>
        {
            for (int k = 0; k < sensed; k++)
            {
                Lanes[] Values(int direction) => [.. Line(direction, line).Select(node => SensedAt(node)[k])];
                Totals[2 * k] += weights[line] * (Roughness(Values(0)) + Roughness(Values(1)));
                var squares = Array.ConvertAll(Values(0), value => value * value);
                Totals[2 * k + 1] += weights[line] * Operators.Mean.Apply(squares)[0];
            }
        });
        Kernel.Once(() =>
            Totals[0] = Shape.KeepsContacts ? Totals[2] / Totals[3] : Max(Totals[0] / Totals[1], Totals[2] / Totals[3])
        );
        if (Shape.KeepsContacts)
        {
            SpareShear();
        }
    }

    /// <summary>
    /// Scales that by the square of the share that compression has in the velocity's gradient, beside rotation. This is
    /// Ducros's switch, and is 1 in a plane shock.
    /// </summary>
    private void SpareShear()
    {
        const int compression = 1,
            rotation = 2;
        LanesArray ByXi(LoopIndex node) => Kernel.Array(Frame.Scratch).From(node * 2);
        Lanes[][] Derivatives(LoopIndex[] nodes) =>
            Operators.LiftedDerivative.Apply([
                [0, 0],
                .. nodes.Select(node => Gas.ToPrimitive(State(node)).Components[..2]),
                [0, 0],
            ]);

        Kernel.Once(() => Totals.From(compression).Write([Stillness, 0]));
        Kernel.Repeat(N, row =>
        {
            foreach (var (node, slopes) in Line(0, row).Zip(Derivatives(Line(0, row))))
            {
                ByXi(node).Write(slopes);
            }
        });
        Kernel.Repeat(N, column =>
        {
            foreach (var (node, byEta) in Line(1, column).Zip(Derivatives(Line(1, column))))
            {
                Vector Gradient(int c) =>
                    ByXi(node)[c] * Metrics.Gradient(0, node) + byEta[c] * Metrics.Gradient(1, node);
                var (divergence, vorticity) = (Gradient(0).X1 + Gradient(1).X2, Gradient(1).X1 - Gradient(0).X2);
                Totals[compression] += divergence * divergence;
                Totals[rotation] += vorticity * vorticity;
            }
        });
        Kernel.Once(() =>
        {
            var share = Totals[compression] / (Totals[compression] + Totals[rotation]);
            Totals[0] *= share * share;
        });
    }

    /// <summary>
    /// The same for strong jumps to the neighbours. An initial state may jump just there, which shows in no mode until
    /// a step has been taken.
    /// </summary>
    public void SenseJumps()
    {
        Kernel.Once(() => Totals[0] = 0);
        Kernel.Repeat(N, line =>
        {
            for (int side = 0; side < 4; side++)
            {
                var (jump, own) = (Conserved.Of(Jump(side, line)), Trace(SideAt(side, line)));
                var share = Max(
                    Shape.KeepsContacts ? 0 : Abs(jump.Density) / own.Density,
                    Abs(jump.Energy) / own.Energy
                );
                Totals[0] = Max(Totals[0], share - StrongJump);
            }
        });
    }

    /// <summary>Adds the diffusion along ξ (0) or η (1), by BR1. None passes a boundary.</summary>
    public void Diffuse(int direction)
    {
        double[] shares = Array.ConvertAll(GaussLegendre.Nodes(N), node => (node + 1) / 2);
        var lineShares = Kernel.Table(shares);
        LanesArray ScaleAt(LoopIndex node) => Kernel.Array(Frame.Scratch).From(node);

        Kernel.Repeat(N, line =>
        {
            // Corners count with ξ fastest.
            var (along, across) = (1 << direction, 2 >> direction);
            Lanes AtEnd(int corner) => Data[corner] + lineShares[line] * (Data[corner + across] - Data[corner]);
            var (first, last) = (AtEnd(Corners), AtEnd(Corners + along));
            var nodes = Line(direction, line);
            Kernel.Interleave(N, i =>
                ScaleAt(nodes[i])[0] = (first + shares[i] * (last - first)) * FastestWave(direction, nodes[i])
            );
        });
        Kernel.Repeat(N, line =>
        {
            var nodes = Line(direction, line);
            var (before, after) = (Jump(2 * direction, line), Jump(2 * direction + 1, line));
            Kernel.Compute([.. before, .. after]);
            for (int c = 0; c < Conserved.Count; c++)
            {
                var slopes = Operators.LiftedDerivative.Apply([
                    before[c],
                    .. nodes.Select(node => StateAt(node)[c]),
                    after[c],
                ]);
                Lanes[] fluxes = [.. slopes.Select((slope, i) => -ScaleAt(nodes[i])[0] * slope)];
                var (ends, divergence) = (Operators.Trace.Apply(fluxes), Operators.WeakDerivative.Apply(fluxes));
                FluxAt(2 * direction, line)[c * N] = -Metrics.TraceScale * ends[0];
                FluxAt(2 * direction + 1, line)[c * N] = Metrics.TraceScale * ends[1];
                foreach (int i in Operators.Pairs.SelectMany(pair => pair))
                {
                    RateAt(nodes[i])[c] += Metrics.VolumeScale(nodes[i]) * divergence[i];
                }
            }
        });
    }

    // A jump in the middle of an element has no even modes, and at other places another mode vanishes.
    private Lanes Roughness(Lanes[] values)
    {
        var (highest, second) = (Operators.HighestMode.Apply(values)[0], Operators.SecondHighestMode.Apply(values)[0]);
        return highest * highest + (Shape.Degree > 2 ? SecondModeWeight : 0) * second * second;
    }

    private Lanes FastestWave(int direction, LoopIndex node)
    {
        var (state, normal) = (Gas.ToPrimitive(State(node)), Metrics.Normal(direction, node));
        return Abs(state.Velocity.Dot(normal)) + Sqrt(Gas.Kappa * state.Temperature * normal.Dot(normal));
    }

    private Conserved Trace(LanesArray at) => Gas.ToConserved(Primitive.Of(at.Read(Primitive.Count, N)));

    private Lanes[] Jump(int side, LoopIndex line) =>
        Array.ConvertAll((Trace(AcrossAt(side, line)) - Trace(SideAt(side, line))).Components, jump =>
            Where(Data[IsInner + side] > 0, jump, 0)
        );

    private LanesArray FluxAt(int side, LoopIndex line) => Data.From(line + (Fluxes + side * Conserved.Count * N));
}
