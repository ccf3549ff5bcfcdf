namespace HpMlmc.Galerkin.Stepping;

/// <summary>What the solver found at one node of a boundary, in the user's units.</summary>
/// <param name="Traction">The flux of momentum out of the gas, per length.</param>
/// <param name="Heat">The heat out of the gas, per length. It is NaN where the boundary is no wall.</param>
/// <param name="Outer">The two velocities, the temperature and the density that the gradients see outside.</param>
internal readonly record struct BoundaryNode(Force Traction, double Heat, double[] Outer);
