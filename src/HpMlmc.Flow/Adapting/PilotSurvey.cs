using System.Diagnostics.CodeAnalysis;
using HpMlmc.Galerkin;
using HpMlmc.Galerkin.Steady;

namespace HpMlmc.Flow;

/// <summary>
/// What the pilot solves show of each element: how fast its Legendre modes fall, and how fast its waves are.
/// </summary>
internal sealed class PilotSurvey
{
    // A solve in time is looked at so often, since an error at any time may reach the quantities.
    private const int Looks = 32;

    // From one degree to the next, the square of the modes beyond the pilots' falls by at least and at most so much.
    private const double SlowestDecay = 0.6,
        FastestDecay = 0.002;

    // Modes below this share of the state are rounding, which no degree would remove.
    private const double SingleRounding = 1e-7,
        DoubleRounding = 1e-13;

    private readonly Discretization _grid;

    // [element][k]: the sum of the squares of the modes whose higher degree is k, relative to the state's size.
    private readonly double[][] _shells;
    private readonly (double Convective, double Viscous)[] _sums;
    private int _looks;

    /// <summary>Solves the pilots.</summary>
    /// <exception cref="ArithmeticException">One broke down, or did not settle.</exception>
    [RequiresDynamicCode(FlowSolver.NeedsJit)]
    public PilotSurvey(
        Discretization grid,
        FlowProblem[] pilots,
        SolveOptions options,
        CancellationToken cancellationToken
    )
    {
        (_grid, _sums) = (grid, new (double, double)[grid.Mesh.ElementCount]);
        _shells = Array.ConvertAll(_sums, _ => new double[grid.Degree + 1]);
        var solver = new FlowSolver(grid);

        // What happens before the first sample time is only the start washing out.
        double first = options.SampleTimes.Count > 1 ? options.SampleTimes[0] : 0;
        var times = Enumerable
            .Range(1, Looks)
            .Select(look => double.Lerp(first, options.EndTime, (double)look / Looks))
            .Distinct();
        options = options with
        {
            SampleTimes = [],
            Probes = [],
            IsFinal = true,
            Snapshots = options.Settling is null ? new(times, Note) : null,
        };
        foreach (var (index, pilot) in pilots.Index())
        {
            var solution = solver.Solve(pilot, options, null, cancellationToken);
            if (options.Settling is not null)
            {
                Note(
                    solution.Settled
                        ? solution
                        : throw new ArithmeticException(
                            FormattableString.Invariant($"Pilot {index} did not settle in {solution.Steps} steps.")
                        )
                );
                options = index == 0 ? options with { Start = solution } : options;
            }
        }
    }

    public int Degree => _grid.Degree;

    /// <summary>The least error that can be told from none.</summary>
    public double Rounding => _grid.IsSingle ? SingleRounding : DoubleRounding;

    /// <summary>
    /// The root mean square of what an element of some degree cannot hold, over the size of the state.
    /// </summary>
    public double Error(int element, int degree)
    {
        double[] shells = _shells[element];

        // A symmetric flow has only every other mode, so neighbours are taken together.
        double decay = Math.Clamp(
            (shells[^1] + shells[^2]) / (shells[^2] + shells[^3] + double.Epsilon),
            FastestDecay,
            SlowestDecay
        );
        double last = Math.Max(shells[^1], decay * shells[^2]);
        double unseen = last * Math.Pow(decay, Math.Max(degree - _grid.Degree, 0) + 1) / (1 - decay);
        return Math.Max(0, Math.Sqrt((shells.Skip(degree + 1).Sum() + unseen) / _looks) - Rounding);
    }

    /// <summary>The steps that an element of some degree needs in a unit of time.</summary>
    public double Pace(int element, int degree) =>
        1
        / new StepLimits(_grid.Scheme, _grid.CourantNumber, degree).Step(
            _sums[element].Convective,
            _sums[element].Viscous
        );

    /// <summary>About the two sums of an element that <see cref="StepLimits.Step"/> takes.</summary>
    private static (double Convective, double Viscous) StepSums(FlowSolution flow, int element)
    {
        var map = flow.Discretization.Geometry.Jacobian(element, 0, 0);
        var (alongXi, alongEta) = (new Point(map.X2Eta, -map.X1Eta), new Point(-map.X2Xi, map.X1Xi));
        (double first, double second, double thinnest) = (0, 0, double.PositiveInfinity);
        foreach (var state in flow.StatesOf(element))
        {
            double Fastest(Point normal) =>
                Math.Abs(normal.Dot(new(state.Velocity1, state.Velocity2)))
                + flow.Gas.SoundSpeed(state) * Math.Sqrt(normal.Dot(normal));
            (first, second) = (Math.Max(first, Fastest(alongXi)), Math.Max(second, Fastest(alongEta)));
            thinnest = Math.Min(thinnest, state.Density);
        }

        double width = 2 * map.Determinant;
        double diffusivity = flow.Gas.Viscosity * flow.Gas.DiffusionFactor / thinnest;
        return (
            (first + second) / width,
            diffusivity * (alongXi.Dot(alongXi) + alongEta.Dot(alongEta)) / width / width
        );
    }

    private void Note(FlowSolution solution)
    {
        var (n, scale) = (_grid.Degree + 1, new StateScale([.. solution.NodalStates]));
        double[][] modes = [.. Enumerable.Range(0, n).Select(mode => Projection.SharesInMode(n, mode))];
        _looks++;
        var rows = new State[n];
        for (int element = 0; element < _shells.Length; element++)
        {
            var states = solution.StatesOf(element);
            for (int i = 0; i < n; i++)
            {
                for (int row = 0; row < n; row++)
                {
                    rows[row] = StateInterpolation.Combine(modes[i], states.Slice(row * n, n));
                }

                for (int j = 0; j < n; j++)
                {
                    var mode = scale.Relative(StateInterpolation.Combine(modes[j], rows));
                    var squares = mode.Times(mode);
                    _shells[element][Math.Max(i, j)] +=
                        squares.Density + squares.Momentum1 + squares.Momentum2 + squares.Energy;
                }
            }

            var (now, most) = (StepSums(solution, element), _sums[element]);
            _sums[element] = (Math.Max(now.Convective, most.Convective), Math.Max(now.Viscous, most.Viscous));
        }
    }
}
