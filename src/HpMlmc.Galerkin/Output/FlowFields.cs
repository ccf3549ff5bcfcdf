namespace HpMlmc.Galerkin;

/// <summary>The fields of a solution's VTU file.</summary>
internal static class FlowFields
{
    public static VtuField[] Of(FlowSolution solution)
    {
        var gas = solution.Gas;

        // The solution is the polynomial of the conserved variables, so all else is derived after interpolating.
        Func<MeshLocation, double> Of(Func<State, double> value) => at => value(solution.StateAt(at));
        return
        [
            new("density", Of(state => state.Density)),
            new("velocity", Of(state => state.Velocity1), Of(state => state.Velocity2)),
            new("pressure", Of(gas.Pressure)),
            new("temperature", Of(gas.Temperature)),
            new("Mach number", Of(state => Speed(state) / SoundSpeed(gas, state))),
            new("vorticity", at => solution.NodalGradients.At(at).Vorticity),
            new("artificial viscosity", at => ArtificialViscosity(solution, at)),
            .. VtuField.Degrees(solution.Discretization.Layout),
        ];
    }

    private static double Speed(State state) => double.Hypot(state.Velocity1, state.Velocity2);

    // Between the nodes of a shock the pressure may dip below zero.
    private static double SoundSpeed(Gas gas, State state) =>
        Math.Sqrt(Math.Abs(gas.HeatCapacityRatio * gas.Pressure(state) / state.Density));

    // As a diffusivity. The solver's differs by direction, and this takes the element's shorter width.
    private static double ArtificialViscosity(FlowSolution solution, MeshLocation at)
    {
        if (solution.ArtificialViscosity.Length == 0)
        {
            return 0;
        }

        var corners = solution.ArtificialViscosity.AsSpan(4 * at.Element, 4);
        var (along, up) = ((at.Xi + 1) / 2, (at.Eta + 1) / 2);
        double share = double.Lerp(
            double.Lerp(corners[0], corners[1], along),
            double.Lerp(corners[2], corners[3], along),
            up
        );
        var (state, map) = (solution.StateAt(at), solution.Discretization.Geometry.Jacobian(at.Element, 0, 0));
        double halfWidth = Math.Min(double.Hypot(map.X1Xi, map.X2Xi), double.Hypot(map.X1Eta, map.X2Eta));
        return share * halfWidth * (Speed(state) + SoundSpeed(solution.Gas, state));
    }
}
