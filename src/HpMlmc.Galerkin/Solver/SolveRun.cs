using System.Diagnostics;
using HpMlmc.Galerkin.Steady;
using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin;

/// <summary>One solve, in time or to a steady state.</summary>
internal sealed class SolveRun(
    Stepper stepper,
    FlowProblem problem,
    Discretization discretization,
    SolveOptions options,
    IProgress<double>? progress,
    CancellationToken cancellationToken
)
{
    // A force is only rounding if it is below this share of the mean energy per volume times the boundary's length.
    private const double DoubleRounding = 1e-13,
        SingleRounding = 1e-7;

    private readonly Recorder _recorder = new(discretization, options.SampleTimes, options.Probes);

    public FlowSolution March(Team team)
    {
        stepper.Load(problem, discretization);
        if (options.Start is { } start)
        {
            var states = stepper.NodalStates();
            StartingState.Carry(start, discretization, problem.Gas, states);
            stepper.Restart(states);
        }

        var (time, steps, stages, started) = (0.0, 0L, 0L, Stopwatch.GetTimestamp());
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            _recorder.RecordIfDue(stepper, time);
            if (time >= options.EndTime)
            {
                return Solution(
                    time,
                    steps,
                    stages,
                    Stopwatch.GetElapsedTime(started),
                    settled: false,
                    residual: double.NaN
                );
            }

            var (stop, step) = (_recorder.NextTime ?? options.EndTime, stepper.StableStep(time, options.EndTime));
            double? shortStep = stepper.ShortStep(stop - time, step);
            step = shortStep ?? step;

            // A step may stretch by a rounding error, so that no sliver of one is left over.
            double next = stop - time <= step * (1 + 1e-9) ? stop : time + step;
            stages += stepper.Step(time, next - time, team, options.ThreadsNow(), isShort: shortStep is not null);
            (time, steps) = (next, steps + 1);
            progress?.Report(time);
        }
    }

    public FlowSolution Settle(Team team, Settling settling)
    {
        var iteration = new SteadyIteration(stepper, problem, discretization, options.Start);
        var watch = settling.Boundary is { } boundary
            ? new ForceWatch(discretization, boundary, settling.Tolerance, Rounding(boundary, iteration.Scale))
            : null;
        var forces = new Force[discretization.Mesh.Patches.Count];
        var step = () =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            stepper.StepLocally(team, options.ThreadsNow());
        };
        var (settled, started) = (false, Stopwatch.GetTimestamp());
        while (!settled && iteration.Steps < settling.MaxSteps)
        {
            iteration.Cycle(step, settling.MaxSteps - iteration.Steps, mix: watch is not { IsConfirming: true });
            settled = watch?.HasSettled(stepper.Forces(0, forces), iteration.MeanPressure(problem.Gas))
                ?? iteration.Residual <= settling.Tolerance;
            progress?.Report(iteration.Residual);
        }

        long stages = iteration.Steps * discretization.Scheme.Stages;
        return Solution(
            time: 0,
            iteration.Steps,
            stages,
            Stopwatch.GetElapsedTime(started),
            settled,
            iteration.Residual
        );
    }

    private double Rounding(string boundary, StateScale scale) =>
        (discretization.IsSingle ? SingleRounding : DoubleRounding)
        * scale.Energy
        * BoundaryPath
            .Points(discretization.Geometry, boundary, perSide: 1)
            .Sum(point => point.Weight * point.Place.On(discretization.Geometry).Slope.Magnitude);

    private FlowSolution Solution(double time, long steps, long stages, TimeSpan elapsed, bool settled, double residual)
    {
        var loads = new BoundaryLoads(discretization, stepper.Forces(time), stepper.Tractions());
        return new(discretization, problem, stepper.NodalStates(), loads, _recorder)
        {
            Time = time,
            Steps = steps,
            Stages = stages,
            SteppingTime = elapsed,
            Settled = settled,
            Residual = residual,
        };
    }
}
