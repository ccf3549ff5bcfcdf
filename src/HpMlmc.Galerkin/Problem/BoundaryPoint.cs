namespace HpMlmc.Galerkin;

/// <summary>What a custom boundary condition is told about one point of the boundary.</summary>
public readonly record struct BoundaryPoint
{
    /// <summary>Where the point lies.</summary>
    public Point Position { get; init; }

    /// <summary>The unit normal, out of the domain.</summary>
    public Point Normal { get; init; }

    /// <summary>The time of the Runge–Kutta stage.</summary>
    public double Time { get; init; }

    /// <summary>The state just inside the domain.</summary>
    public State Inner { get; init; }
}
