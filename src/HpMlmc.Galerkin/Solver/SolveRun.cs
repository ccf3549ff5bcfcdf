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
        var (time, steps, work, started) = (Begin(), 0L, 0L, Stopwatch.GetTimestamp());
        FlowSolution Now(bool isFinal) =>
            Solution(
                time,
                steps,
                work,
                Stopwatch.GetElapsedTime(started),
                options.Loaded?.Settled ?? false,
                options.Loaded?.Residual ?? double.NaN,
                isFinal
            );
        var control = new StepControl(stepper, team, options.EndTime);
        Queue<double> snapshots = new(options.Snapshots?.Times.Where(due => due >= time) ?? []);
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (_recorder.RecordIfDue(stepper, time))
            {
                options.AtSampleTimes?.Invoke(Now(isFinal: true));
            }

            if (snapshots.TryPeek(out double due) && due == time)
            {
                options.Snapshots!.Take(Now(options.IsFinal));
                snapshots.Dequeue();
            }

            if (time >= options.EndTime)
            {
                return Now(options.IsFinal);
            }

            double stop = Math.Min(
                _recorder.NextTime ?? options.EndTime,
                snapshots.TryPeek(out due) ? due : options.EndTime
            );
            (time, long taken) = control.Advance(time, stop, options.ThreadsNow());
            (steps, work) = (steps + 1, work + taken);
            progress?.Report(time);
        }
    }

    public FlowSolution Settle(Team team, Settling settling)
    {
        var iteration = new SteadyIteration(stepper, problem, discretization, settling, options.Start);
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
            iteration.Cycle(
                team,
                options.ThreadsNow(),
                step,
                settling.MaxSteps - iteration.Steps,
                mix: watch is not { IsConfirming: true }
            );
            settled = watch?.HasSettled(
                stepper.Forces(0, forces),
                iteration.MeanPressure(problem.Gas),
                iteration.IsImplicit
            )
                ?? iteration.Residual <= settling.Tolerance;
            progress?.Report(iteration.Residual);
        }

        long work =
            iteration.Steps * discretization.Scheme.Stages * discretization.Layout.Count + iteration.FurtherWork;
        return Solution(
            time: 0,
            iteration.Steps,
            work,
            Stopwatch.GetElapsedTime(started),
            settled,
            iteration.Residual,
            options.IsFinal
        );
    }

    private double Rounding(string boundary, StateScale scale) =>
        (discretization.IsSingle ? SingleRounding : DoubleRounding)
        * scale.Energy
        * BoundaryPath
            .Points(discretization.Geometry, boundary, perSide: 1)
            .Sum(point => point.Weight * point.Place.On(discretization.Geometry).Slope.Magnitude);

    /// <summary>Takes any solution to start or to go on from, and gives the time.</summary>
    private double Begin()
    {
        var reached = options.Loaded ?? options.Continue?.Checkpoint;
        bool isSame =
            options.Continue is not { } earlier
            || SolutionFile.Identity(earlier.Discretization).SequenceEqual(SolutionFile.Identity(discretization));
        if (reached is not null)
        {
            _recorder.Resume(reached.Records, reached.Time);
        }

        if (reached is not null && isSame)
        {
            if (reached.Exact is null || !stepper.TryRestore(reached.Exact, isInitial: reached.Time == 0))
            {
                stepper.Restart(reached.States);
            }
        }
        else if ((options.Start ?? options.Continue) is { } start)
        {
            var states = stepper.NodalStates();
            StartingState.Carry(start, discretization, problem.Gas, states);
            stepper.Restart(states);
        }

        return reached?.Time ?? 0;
    }

    private FlowSolution Solution(
        double time,
        long steps,
        long work,
        TimeSpan elapsed,
        bool settled,
        double residual,
        bool isFinal
    )
    {
        var loads = new BoundaryLoads(discretization, stepper.Forces(time), stepper.BoundaryNodes());
        var reached = new Checkpoint(
            time,
            stepper.NodalStates(),
            isFinal ? null : stepper.ReadExactly(),
            _recorder.SoFar(),
            residual,
            settled
        );
        return new(discretization, problem, reached, loads)
        {
            Steps = steps,
            NodeStages = work,
            SteppingTime = elapsed,
            ArtificialViscosity = stepper.ArtificialViscosity(),
        };
    }
}
