using HpMlmc.Galerkin.Simd;
using static HpMlmc.Galerkin.Simd.Lanes;

namespace HpMlmc.Galerkin.Physics;

/// <summary>Roe's approximate Riemann solver, with the entropy fix of Harten and Hyman on every wave.</summary>
internal static class RoeFlux
{
    // Keeps 0/0 from a wave at rest, and is far too small to dissipate anything.
    private const double LeastSpeed = 1e-100;

    /// <summary>The convective flux from left to right through a surface with the given unit normal.</summary>
    /// <remarks>
    /// The robust one is Rusanov's, which damps every wave as the fastest. Unlike Roe's it keeps each element's mean
    /// physical, if the step is short enough.
    /// </remarks>
    public static Conserved Between(
        Primitive left,
        Primitive right,
        Vector normal,
        NavierStokes gas,
        bool isRobust = false
    )
    {
        var central =
            gas.Flux(left, gas.Energy(left), normal, ViscousLoad.None)
            + gas.Flux(right, gas.Energy(right), normal, ViscousLoad.None);
        var dissipation = isRobust
            ? Max(gas.FastestWave(left, normal), gas.FastestWave(right, normal))
                * (gas.ToConserved(right) - gas.ToConserved(left))
            : Dissipation(left, right, normal, gas);
        return 0.5 * (central - dissipation);
    }

    private static Conserved Dissipation(Primitive left, Primitive right, Vector normal, NavierStokes gas)
    {
        // Roe's means. The speed of sound is in a form with no difference of large terms.
        var density = Sqrt(left.Density * right.Density);
        var weight = density / (left.Density + density);
        var velocityJump = right.Velocity - left.Velocity;
        var velocity = left.Velocity + weight * velocityJump;
        var (squareLeft, squareRight) = (gas.Kappa * left.Temperature, gas.Kappa * right.Temperature);
        var soundSquared =
            squareLeft
            + weight
                * (squareRight - squareLeft + 0.5 * gas.KappaLessOne * velocityJump.Dot(velocityJump) * (1 - weight));
        var sound = Sqrt(soundSquared);

        // Each wave's strength times its speed.
        var (speed, speedLeft, speedRight) = (
            velocity.Dot(normal),
            left.Velocity.Dot(normal),
            right.Velocity.Dot(normal)
        );
        var (soundLeft, soundRight) = (gas.SoundSpeed(left), gas.SoundSpeed(right));
        var halfInverse = 0.5 / soundSquared;
        var byPressure = (right.Pressure - left.Pressure) * halfInverse;
        var byVelocity = density * velocityJump.Dot(normal) * sound * halfInverse;
        var carried = FixedSpeed(speed, speedLeft, speedRight);
        var backward =
            FixedSpeed(speed - sound, speedLeft - soundLeft, speedRight - soundRight) * (byPressure - byVelocity);
        var forward =
            FixedSpeed(speed + sound, speedLeft + soundLeft, speedRight + soundRight) * (byPressure + byVelocity);
        var entropy = carried * (right.Density - left.Density - (byPressure + byPressure));
        var shear = carried * (density * velocityJump.Dot(normal.Turned));

        // Their sum along the eigenvectors.
        var mass = forward + backward + entropy;
        var push = sound * (forward - backward) * normal + shear * normal.Turned;
        var heat = gas.HeatCapacity * soundSquared * (forward + backward);
        return new(mass, push + mass * velocity, heat + velocity.Dot(push + 0.5 * mass * velocity));
    }

    // (λ²/δ + δ)/2 is |λ| at δ = |λ|, so taking the larger of the two needs no branch.
    private static Lanes FixedSpeed(Lanes mean, Lanes left, Lanes right)
    {
        var width = Max(Max(Abs(mean), LeastSpeed), Max(mean - left, right - mean));
        return 0.5 * (mean * mean / width + width);
    }
}
