using System.Runtime.InteropServices;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;
using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin.Steady;

/// <summary>
/// A long implicit step (1/τ − ∂R/∂U)·δ = R about one state, in which δ and R are cut down to degree 1. It holds the
/// slow, smooth disturbances that explicit steps take longest to remove. It is immutable, so that solves can share it.
/// </summary>
internal sealed class CoarseSystem
{
    /// <summary>Its factors then take about a gigabyte.</summary>
    public const int MostElements = 10_000;

    // The root of a double's rounding, as a share of the state.
    private const double Nudge = 1e-7;

    private readonly StateScale _scale;
    private readonly double[] _steps;
    private readonly BlockFactors _factors;

    /// <param name="fine">The discretization.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="states">The state at its nodes.</param>
    /// <param name="length">The step τ of each element, in explicit steps of degree 1.</param>
    public CoarseSystem(Discretization fine, FlowProblem problem, State[] states, double length)
    {
        var exact = fine.With(fine.Layout, null, FlowPrecision.Double, fine.ShockCapturing);
        var (stepper, local) = (new Stepper(exact, VectorFormat.NativeBits), new LocalSteps(exact, areEqual: false));
        using var team = new Team(stepper);
        stepper.Load(problem, exact, local);
        var (degreeOne, values) = (new DegreeOne(fine), new State[states.Length]);
        _scale = new(states);
        State[] RatesAfter(State[] nudge, int[] elements)
        {
            states.CopyTo(values, 0);
            Array.ForEach(elements, element => degreeOne.Add(element, nudge, values));
            stepper.Restart(values);
            stepper.ReadRates(values, team, threads: 1);
            var rates = new State[fine.Mesh.ElementCount * DegreeOne.Nodes];
            degreeOne.Restrict(values, rates);
            return rates;
        }

        var before = RatesAfter([], []);

        // An explicit step shrinks about as the nodes grow.
        _steps = [.. local.Steps.Zip(fine.Degrees, (step, degree) => step * NodeLayout.Size(degree) / DegreeOne.Nodes)];

        // A diffusive flux depends on the neighbour's gradient, and so on that one's neighbours.
        int[][] reach = Reach(fine.Mesh, problem.Gas.Viscosity > 0 || fine.CapturesShocks ? 2 : 1);
        var rows = Array.ConvertAll(reach, near => new SortedDictionary<int, float[]>(
            near.ToDictionary(column => column, _ => new float[Block.Length])
        ));
        foreach (int[] elements in Colours(reach))
        {
            for (int unknown = 0; unknown < Block.Size; unknown++)
            {
                var nudge = new State[DegreeOne.Nodes];
                Numbers(nudge)[unknown] = Nudge;
                var after = RatesAfter(Array.ConvertAll(nudge, _scale.Absolute), elements);
                var slopes = Numbers([.. after.Zip(before, (now, then) => 1 / Nudge * _scale.Relative(now - then))]);
                foreach (
                    var (row, column) in elements.SelectMany(column => reach[column], (column, row) => (row, column))
                )
                {
                    var entries = rows[row][column].AsSpan(unknown * Block.Size, Block.Size);
                    for (int i = 0; i < Block.Size; i++)
                    {
                        double shift = row == column && i == unknown ? 1 / length : 0;
                        entries[i] = (float)(shift - _steps[row] * slopes[row * Block.Size + i]);
                    }
                }
            }
        }

        _factors = new(rows);
    }

    /// <summary>How many blocks a solve reads.</summary>
    public long Blocks => _factors.Blocks;

    /// <summary>
    /// Replaces the rates at the coarse nodes by the change of the state. The room has a float for each.
    /// </summary>
    public void Solve(State[] rates, float[] room)
    {
        for (int node = 0; node < rates.Length; node++)
        {
            rates[node] = _steps[node / DegreeOne.Nodes] * _scale.Relative(rates[node]);
        }

        var numbers = Numbers(rates);
        for (int i = 0; i < room.Length; i++)
        {
            room[i] = (float)numbers[i];
        }

        _factors.Solve(room);
        for (int node = 0; node < rates.Length; node++)
        {
            var own = room.AsSpan(node * Conserved.Count);
            rates[node] = _scale.Absolute(new(own[0], own[1], own[2], own[3]));
        }
    }

    private static Span<double> Numbers(State[] states) => MemoryMarshal.Cast<State, double>(states.AsSpan());

    /// <summary>The elements within so many faces of each.</summary>
    private static int[][] Reach(Mesh mesh, int faces)
    {
        IEnumerable<int> Around(int element) =>
            Enumerable
                .Range(0, 4)
                .Select(side => mesh.Link(element, side).Element)
                .Where(other => other >= 0)
                .Append(element);
        int[] Within(int element, int left) =>
            left == 0 ? [element] : [.. Within(element, left - 1).SelectMany(Around).Distinct()];
        return [.. Enumerable.Range(0, mesh.ElementCount).Select(element => Within(element, faces))];
    }

    /// <summary>Groups of elements that reach none in common, so that they can be nudged at once.</summary>
    private static IEnumerable<int[]> Colours(int[][] reach)
    {
        int[] open = [.. Enumerable.Range(0, reach.Length)];
        while (open.Length > 0)
        {
            HashSet<int> reached = [];
            int[] colour =
            [
                .. open.Where(element => !reached.Overlaps(reach[element]) && reach[element].All(reached.Add)),
            ];
            yield return colour;
            open = [.. open.Except(colour)];
        }
    }
}
