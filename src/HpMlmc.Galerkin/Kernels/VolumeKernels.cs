using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// The volume terms in three sweeps: rows, columns, rows. They take the neighbours' traces, add to the Runge–Kutta
/// register and leave the viscous loads on the sides. Each sweep does all that it can with a line while the line is in
/// registers.
/// </summary>
internal sealed class VolumeKernels(KernelBuilder kernel, KernelShape shape, ElementKind kind)
    : BatchView(kernel, shape, kind)
{
    private const int Lifted = Primitive.LiftedCount;

    /// <summary>Velocity and temperature, and their derivatives along ξ.</summary>
    public void LiftRows() => Sweep(StagePart.LiftRows, row =>
        {
            var nodes = Line(0, row);
            Kernel.Interleave(N, i => LiftedAt(nodes[i]).Write(Gas.ToPrimitive(State(nodes[i])).Components[..Lifted]));
            if (Shape.Viscous)
            {
                var derivatives = Derivatives(0, row);
                ByComponent(Lifted, (i, c) => HandOverAt(nodes[i])[c] = derivatives[i][c]);
            }
        });

    /// <summary>The derivatives along η, the viscous loads of both directions, and the flux along η.</summary>
    public void SweepColumns() => Sweep(StagePart.SweepColumns, column =>
        {
            var nodes = Line(1, column);
            var loads = Array.ConvertAll(nodes, _ => ViscousLoad.None);
            if (Shape.Viscous)
            {
                var alongEta = Derivatives(1, column);
                ByComponent(Lifted, (j, c) => Kernel.Compute([alongEta[j][c]]));
                foreach (int j in Operators.Pairs.SelectMany(pair => pair))
                {
                    Lanes[] derivatives = [.. HandOverAt(nodes[j]).Read(Lifted), .. alongEta[j]];
                    var viscosity = Gas.RelativeViscosity(LiftedAt(nodes[j])[Lifted - 1]);
                    loads[j] = viscosity * Load(1, nodes[j], derivatives);
                    HandOverAt(nodes[j]).Write((viscosity * Load(0, nodes[j], derivatives)).Components);
                    Kernel.Compute(loads[j].Components);
                }
            }

            AddDivergence(1, column, loads, (node, c) => Parameters[Parameter.Keep] * RateAt(node)[c]);
        });

    /// <summary>The flux along ξ, and the separable sources.</summary>
    public void SweepRows() => Sweep(StagePart.SweepRows, row =>
        {
            var loads = Array.ConvertAll(Line(0, row), node =>
                Shape.Viscous ? ViscousLoad.Of(HandOverAt(node).Read(Lifted)) : ViscousLoad.None
            );
            AddDivergence(0, row, loads, (node, c) =>
            {
                var rate = RateAt(node)[c];
                for (int source = 0; source < Shape.SeparableSources; source++)
                {
                    var amplitude = Parameters[Parameter.Amplitudes + source * Conserved.Count + c];
                    rate += amplitude * Kernel.Array(Frame.Data)[node * Shape.SeparableSources + source];
                }

                return rate;
            });
        });

    private void Sweep(StagePart part, Action<LoopIndex> line)
    {
        Kernel.Repeat(N, line);
        Prefetcher.AddTo(Kernel, Shape, part);
    }

    private LanesArray LiftedAt(LoopIndex node) => Kernel.Array(Frame.Scratch).From(node * Frame.ScratchComponents);

    // Holds the derivatives along ξ after the first sweep, and the load along ξ after the second.
    private LanesArray HandOverAt(LoopIndex node) => LiftedAt(node).From(Lifted);

    private Lanes[][] Derivatives(int direction, LoopIndex line)
    {
        Lanes[] Jump(int side) =>
            [
                .. AcrossAt(side, line)
                    .Read(Lifted, N)
                    .Zip(SideAt(side, line).Read(Lifted, N), (outer, inner) => outer - inner),
            ];

        var values = Line(direction, line).Select(node => LiftedAt(node).Read(Lifted));
        return Operators.LiftedDerivative.Apply([Jump(2 * direction), .. values, Jump(2 * direction + 1)]);
    }

    // The derivatives are those of the lifted variables along ξ, then along η.
    private ViscousLoad Load(int direction, LoopIndex node, Lanes[] derivatives)
    {
        ViscousLoad Of(Lanes[] d) =>
            Gas.Load(
                [
                    .. Enumerable
                        .Range(0, Lifted)
                        .Select(c => d[c] * Metrics.Gradient(0, node) + d[Lifted + c] * Metrics.Gradient(1, node)),
                ],
                Metrics.Normal(direction, node)
            );

        if (!Metrics.IsUniform)
        {
            return Of(derivatives);
        }

        // The load is linear in the derivatives. In an affine element its coefficients are the same at every node.
        var load = ViscousLoad.None.Components;
        for (int k = 0; k < derivatives.Length; k++)
        {
            var unit = Of([.. derivatives.Select((_, i) => (Lanes)(i == k ? 1 : 0))]).Components;
            load = [.. load.Zip(unit, (sum, coefficient) => sum + coefficient * derivatives[k])];
        }

        return ViscousLoad.Of(load);
    }

    private void AddDivergence(
        int direction,
        LoopIndex line,
        ViscousLoad[] loads,
        Func<LoopIndex, int, Lanes> rateSoFar
    )
    {
        if (Shape.Viscous)
        {
            var ends = Operators.Trace.Apply([.. loads.Select(load => load.Components)]);
            for (int c = 0; c < ViscousLoad.Count; c++)
            {
                Leave(SideAt(2 * direction, line).From((Primitive.Count + c) * N), -Metrics.TraceScale * ends[0][c]);
                Leave(SideAt(2 * direction + 1, line).From((Primitive.Count + c) * N), Metrics.TraceScale * ends[1][c]);
            }
        }

        var nodes = Line(direction, line);
        var divergence = Operators.WeakDerivative.Apply([
            .. nodes.Select(
                (node, i) =>
                {
                    var state = Primitive.Of([.. LiftedAt(node).Read(Lifted), State(node).Density]);
                    return Gas.Flux(state, State(node).Energy, Metrics.Normal(direction, node), loads[i]).Components;
                }
            ),
        ]);
        ByComponent(Conserved.Count, (i, c) =>
            RateAt(nodes[i])[c] = rateSoFar(nodes[i], c) + Metrics.VolumeScale(nodes[i]) * divergence[i][c]
        );
    }

    // An element that rests keeps its old load even if its batch runs, so that the batches do not change the result.
    private void Leave(LanesArray place, Lanes load) =>
        place[0] = Shape.IsMultirate ? Lanes.Where(PairedWeight > 0, load, place[0]) : load;

    private void ByComponent(int components, Action<int, int> finish)
    {
        for (int c = 0; c < components; c++)
        {
            foreach (int i in Operators.Pairs.SelectMany(pair => pair))
            {
                finish(i, c);
            }
        }
    }
}
