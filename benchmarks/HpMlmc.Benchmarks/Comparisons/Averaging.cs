using Cylinder;
using HpMlmc.Galerkin;
using HpMlmc.Samples;
using HpMlmc.Statistics;

namespace HpMlmc.Benchmarks;

/// <summary>What the cylinder's averages over time add to a solve on its cheapest level, in processor time.</summary>
internal static class Averaging
{
    private const double Reynolds = 100;

    public static void Run(int repeat)
    {
        foreach (var precision in Enum.GetValues<FlowPrecision>())
        {
            var averaged = new CylinderModel(
                new TimeStepping(RungeKuttaScheme.Multirate, precision),
                CylinderFlow.DefaultEndTime
            ).Solver;
            var (plain, context) = (new FlowSolver(averaged.Hierarchy[0]), new SolveContext());
            void Plain() =>
                plain.Solve(CylinderFlow.Problem(Reynolds), CylinderFlow.Options(CylinderFlow.DefaultEndTime));
            void Averaged() => averaged.Solve(level: 0, new InputSample(("reynolds", Reynolds)), context);

            Timing.WarmUp(Plain);
            Timing.WarmUp(Averaged);
            var times = Timing.InTurn(
                repeat,
                () => Timing.ProcessorSeconds(Plain),
                () => Timing.ProcessorSeconds(Averaged)
            );
            Console.WriteLine(
                $"{averaged.Hierarchy[0]}: {times[0]} s without averages, {times[1]} s with them: "
                    + $"{times[1].Median / times[0].Median - 1:P1} more"
            );
        }
    }
}
