using System.Runtime.InteropServices;
using System.Security.Cryptography;
using HpMlmc.Flow;
using HpMlmc.Galerkin;

namespace HpMlmc.PlatformCheck;

internal static class FlowChecks
{
    /// <summary>Prints a digest of an uncertain viscous flow, to be compared between platforms.</summary>
    public static async Task PrintsItsBitsAsync(string folder)
    {
        var gas = new Gas { Viscosity = 0.01 };
        var solver = new FlowLevelSolver(
            FlowHierarchy.HP(Mesh.PeriodicBox(new(0, 0), new(1, 1), 2, 2), degree: 2, levelCount: 2),
            y => new FlowProblem
            {
                Gas = gas,
                InitialState = x => gas.StateOf(2 + double.SinPi(2 * x.X1), y["rate"], 0, y["start"]),
            },
            new SolveOptions { EndTime = 0.2 }
        );
        var density = solver.Field("density", (_, state) => state.Density);
        var result = await Mlmc.EstimateAsync(Decay.Inputs, solver, density, new() { PilotSamples = [8, 4] });
        double[] figures = [.. result.Quantities[0].Means, .. result.Quantities[0].Variances];
        Expect.That(figures.All(double.IsFinite) && figures.Distinct().Count() > 10);
        Console.WriteLine($"bits: {Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(figures.AsSpan())))}");
    }
}
