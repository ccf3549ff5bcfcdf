namespace HpMlmc.Galerkin;

/// <summary>What the gas does to one point of a wall.</summary>
public readonly record struct WallPoint
{
    /// <summary>Where the point lies.</summary>
    public Point Position { get; internal init; }

    /// <summary>The unit normal, out of the gas and into the wall.</summary>
    public Point Normal { get; internal init; }

    /// <summary>The length of wall that the point stands for: its weight in an integral along the wall.</summary>
    public double Length { get; internal init; }

    /// <summary>The force per length along the normal. On a wall at rest that is the pressure.</summary>
    public double Pressure { get; internal init; }

    /// <summary>The force per length along the wall, in the direction that has the gas on its left.</summary>
    public double Friction { get; internal init; }

    /// <summary>The heat from the wall into the gas, per length and time. It is NaN on any other boundary.</summary>
    public double HeatFlux { get; internal init; }

    /// <summary>The direction that has the gas on its left.</summary>
    internal Point Tangent => new(-Normal.X2, Normal.X1);
}
