using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Flow.Tests;

public class ChangedGasTests
{
    [Test]
    public async Task StoredRunOfAnotherCapturedGasIsRefused()
    {
        using var directory = new ScratchDirectory();
        var gas = new Gas();
        var mesh = Mesh.Block(GridLines.Uniform(0, 1, 2), GridLines.Uniform(0, 1, 2), "w", "w", "w", "w");
        var solver = new FlowLevelSolver(
            FlowHierarchy.HP(mesh, 1, 2),
            y =>
                new()
                {
                    Gas = gas,
                    InitialState = at => gas.StateOf(1, 0, 0, 1 + (y["a"] * at.X1)),
                    Boundaries = { ["w"] = BoundaryCondition.SlipWall },
                },
            new() { EndTime = 0.1 }
        );
        var inputs = new RandomInputs { { "a", new ContinuousUniform(0.1, 0.3) } };
        var momentum = solver.Integral("momentum", (_, state) => state.Momentum1);
        Task<MlmcResult> Run() =>
            Mlmc.EstimateAsync(inputs, solver, momentum, new() { PilotSamples = [4], RunDirectory = directory.Path });

        double first = (await Run()).Mean;
        gas = new Gas { Viscosity = 1e-3 };
        Assert.That((await Caught.Async<MlmcException>(Run)).Message, Does.Contain("other values"));
        gas = new Gas();
        Assert.That((await Run()).Mean, Is.EqualTo(first));
    }
}
