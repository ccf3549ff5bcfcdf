using FsCheck;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Tests;

public class RoeFluxTests
{
    private static readonly Gas Air = new();
    private static readonly VectorFormat Format = new(128, IsSingle: false);

    private static readonly Kernel Roe = new("Roe", Format, kernel =>
    {
        var data = kernel.Array(0);
        var gas = new NavierStokes([.. NavierStokes.Coefficients(Air, Units.Given).Select(value => (Lanes)value)], 0);
        Primitive At(int offset) => gas.ToPrimitive(Conserved.Of(data.From(offset).Read(4)));
        kernel.Once(() => data.From(10).Write(RoeFlux.Between(At(0), At(4), new(data[8], data[9]), gas).Components));
    });

    [FsCheck.NUnit.Property(Replay = "3,5", QuietOnSuccess = true)]
    public void IsConsistent(DoNotSize<int> seed) =>
        Check(seed, (left, _, angle) => Flux(left, left, angle) - Euler(left, angle));

    [FsCheck.NUnit.Property(Replay = "3,5", QuietOnSuccess = true)]
    public void IsAntisymmetric(DoNotSize<int> seed) =>
        Check(seed, (left, right, angle) => Flux(left, right, angle) + Flux(right, left, angle + Math.PI));

    [FsCheck.NUnit.Property(Replay = "3,5", QuietOnSuccess = true)]
    public void IsRotationInvariant(DoNotSize<int> seed) =>
        Check(seed, (left, right, angle) =>
            Flux(Turn(left, angle), Turn(right, angle), angle) - Turn(Flux(left, right, 0), angle)
        );

    [Test]
    public void TakesTheUpwindSideOfASupersonicFlow()
    {
        var (left, right) = (Air.StateOf(1, 4, 0.3, 1), Air.StateOf(0.7, 3.5, -1, 0.8));
        Assert.That(Flows.Size(Flux(left, right, 0) - Euler(left, 0)), Is.LessThan(1e-13));
    }

    [Test]
    public void DoesNotHoldAnExpansionShock()
    {
        // The two sides of a standing shock at Mach 2, the wrong way round. Without the entropy fix it would stand too.
        double speed = 2 * Math.Sqrt(1.4);
        var (behind, ahead) = (Air.StateOf(8.0 / 3, 3 * speed / 8, 0, 4.5), Air.StateOf(1, speed, 0, 1));
        Assert.That(Flows.Size(Flux(ahead, behind, 0) - Euler(ahead, 0)), Is.LessThan(1e-12));
        Assert.That(Flux(behind, ahead, 0).Density - Euler(ahead, 0).Density, Is.GreaterThan(0.1));
    }

    private static void Check(DoNotSize<int> seed, Func<State, State, double, State> residual)
    {
        var random = new Random(seed.Item);
        State Next() =>
            Air.StateOf(
                0.1 + 3 * random.NextDouble(),
                6 * random.NextDouble() - 3,
                6 * random.NextDouble() - 3,
                0.1 + 3 * random.NextDouble()
            );
        Assert.That(Flows.Size(residual(Next(), Next(), 7 * random.NextDouble())), Is.LessThan(1e-11));
    }

    private static State Turn(State state, double angle) =>
        state with
        {
            Momentum1 = Math.Cos(angle) * state.Momentum1 - Math.Sin(angle) * state.Momentum2,
            Momentum2 = Math.Sin(angle) * state.Momentum1 + Math.Cos(angle) * state.Momentum2,
        };

    private static State Euler(State state, double angle)
    {
        double speed = Turn(state, -angle).Velocity1;
        return speed * state + Air.Pressure(state) * new State(0, Math.Cos(angle), Math.Sin(angle), speed);
    }

    private static unsafe State Flux(State left, State right, double angle)
    {
        double* data = stackalloc double[28];
        left.Write(new(data, Format), 2);
        right.Write(new(data + 8, Format), 2);
        (data[16], data[18]) = (Math.Cos(angle), Math.Sin(angle));
        Roe.Run((void**)&data);
        return State.Read(new(data + 20, Format), 2);
    }
}
