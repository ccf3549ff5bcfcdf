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

        var (time, steps, work, started) = (0.0, 0L, 0L, Stopwatch.GetTimestamp());
        FlowSolution Now() =>
            Solution(time, steps, work, Stopwatch.GetElapsedTime(started), settled: false, residual: double.NaN);
        Queue<double> snapshots = new(options.Snapshots?.Times ?? []);
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            _recorder.RecordIfDue(stepper, time);
            if (snapshots.TryPeek(out double due) && due == time)
            {
                options.Snapshots!.Take(Now());
                snapshots.Dequeue();
            }

            if (time >= options.EndTime)
            {
                return Now();
            }

            double stop = Math.Min(
                _recorder.NextTime ?? options.EndTime,
                snapshots.TryPeek(out due) ? due : options.EndTime
            );
            double step = stepper.StableStep(time, options.EndTime);
            double? shortStep = stepper.ShortStep(stop - time, step);
            step = shortStep ?? step;

            // A step may stretch by a rounding error, so that no sliver of one is left over.
            double next = stop - time <= step * (1 + 1e-9) ? stop : time + step;
            work += stepper.Step(time, next - time, team, options.ThreadsNow(), isShort: shortStep is not null);
            (time, steps) = (next, steps + 1);
            progress?.Report(time);
        }
    }

    public FlowSolution Settle(Team team, Settling settling)
    {
        var iteration = new SteadyIteration(stepper, problem, discretization, options);
        var watch = settling.Boundary is { } boundary
            ? new ForceWatch(
                discretization,
                boundary,
                settling.Tolerance,
                Rounding(boundary, iteration.Scale),
                iteration.IsImplicit
            )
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
            iteration.Cycle(
                team,
                options.ThreadsNow(),
                step,
                settling.MaxSteps - iteration.Steps,
                mix: watch is not { IsConfirming: true }
            );
            settled = watch?.HasSettled(stepper.Forces(0, forces), iteration.MeanPressure(problem.Gas))
                ?? iteration.Residual <= settling.Tolerance;
            progress?.Report(iteration.Residual);
        }

        long work =
            iteration.Steps * discretization.Scheme.Stages * discretization.Layout.Count + iteration.FurtherWork;
        return Solution(time: 0, iteration.Steps, work, Stopwatch.GetElapsedTime(started), settled, iteration.Residual);
    }

    private double Rounding(string boundary, StateScale scale) =>
        (discretization.IsSingle ? SingleRounding : DoubleRounding)
        * scale.Energy
        * BoundaryPath
            .Points(discretization.Geometry, boundary, perSide: 1)
            .Sum(point => point.Weight * point.Place.On(discretization.Geometry).Slope.Magnitude);

    private FlowSolution Solution(double time, long steps, long work, TimeSpan elapsed, bool settled, double residual)
    {
        var loads = new BoundaryLoads(discretization, stepper.Forces(time), stepper.Tractions());
        return new(discretization, problem, stepper.NodalStates(), loads, _recorder.SoFar())
        {
            Time = time,
            Steps = steps,
            NodeStages = work,
            SteppingTime = elapsed,
            Settled = settled,
            Residual = residual,
        };
    }
}
