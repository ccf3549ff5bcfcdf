using HpMlmc.Galerkin;
using OpenCavity;

namespace HpMlmc.Benchmarks;

/// <summary>
/// Counts what a step of its own for each element could save on the cavity's meshes. No clock is used.
/// </summary>
internal static class LocalSteps
{
    public static void Run()
    {
        foreach (var (level, elements) in CavityMesh.Sizes.Index())
        {
            var grid = new Discretization(CavityMesh.Create(elements), 4 + level) { Precision = FlowPrecision.Single };
            var flow = new FlowSolver(grid).Solve(CavityFlow.Problem(0.38, 1.8), new() { EndTime = 1 });
            double[] steps = [.. Enumerable.Range(0, elements).Select(element => StableStep(flow, element))];
            double least = steps.Min();
            double Gain(double[] own) => 1 / own.Average(step => least / step);

            // Steps that are to meet again must divide each other. The shortest may be below the least, if that pays.
            double[] doubled = Enumerable
                .Range(0, 50)
                .Select(i => least * (1 - 0.01 * i))
                .Select(unit => Array.ConvertAll(steps, step => unit * Math.ScaleB(1, Math.ILogB(step / unit))))
                .MaxBy(Gain)!;

            // An element beside one with shorter steps must supply its side at each of those.
            double[] coupled =
            [
                .. doubled.Select(
                    (step, element) =>
                        Enumerable
                            .Range(0, 4)
                            .Select(side => grid.Mesh.Link(element, side))
                            .Min(link => link.IsBoundary ? step : Math.Min(step, doubled[link.Element]))
                ),
            ];
            Console.WriteLine(
                $"{elements} elements, degree {grid.Degree}: {Gain(steps):F2} at most, "
                    + $"{Gain(doubled):F2} with powers of two, {Gain(coupled):F2} with one layer of overlap"
            );
        }
    }

    // The cavity's elements are rectangles.
    private static double StableStep(FlowSolution flow, int element)
    {
        var (gas, map) = (flow.Gas, flow.Discretization.Mesh.Jacobian(element, 0, 0));
        var (width, height, states) = (2 * map.X1Xi, 2 * map.X2Eta, flow.StatesOf(element).ToArray());
        double Fastest(Func<State, double> speed) =>
            states.Max(state => Math.Abs(speed(state)) + gas.SoundSpeed(state));
        double diffusivity =
            gas.Viscosity * gas.HeatCapacityRatio / gas.PrandtlNumber / states.Min(state => state.Density);
        return flow.Discretization.TimeStep(
            Fastest(state => state.Velocity1) / width + Fastest(state => state.Velocity2) / height,
            diffusivity * (1 / (width * width) + 1 / (height * height))
        );
    }
}
