using BenchmarkDotNet.Attributes;
using HpMlmc.Galerkin;
using HpMlmc.Galerkin.Stepping;
using SmoothBenchmark;

namespace HpMlmc.Benchmarks;

/// <summary>The smooth benchmark on 256 elements of degree 5.</summary>
[MemoryDiagnoser]
public class SolverBenchmarks
{
    private const int NodeStagesPerStep = 256 * 36 * 5;

    private readonly FlowProblem _problem = new ManufacturedFlow(0.5, 1).Problem;
    private readonly FlowSolver _solver;
    private readonly Stepper _stepper;
    private readonly Team _team;
    private double _time;

    public SolverBenchmarks()
    {
        var discretization = new Discretization(ManufacturedFlow.Square(16), 5);
        (_solver, _stepper) = (new(discretization), new(discretization, FlowSolver.VectorBits));
        _stepper.Load(_problem, discretization);
        _team = new(_stepper);
    }

    /// <summary>Per node and stage, with the update that is fused into it.</summary>
    [Benchmark(OperationsPerInvoke = NodeStagesPerStep)]
    public void RightHandSide()
    {
        _stepper.Step(_stepper.Discretization.Scheme, _time, 1e-4, _team, threads: 1);
        _time += 1e-4;
    }

    [Benchmark]
    public FlowSolution WholeSolve() => _solver.Solve(_problem, new() { EndTime = 1 });
}
