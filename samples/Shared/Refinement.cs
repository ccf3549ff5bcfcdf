using System.CommandLine;

namespace HpMlmc.Samples;

/// <summary>What grows from level to level.</summary>
public enum Refinement
{
    /// <summary>The number of elements.</summary>
    H,

    /// <summary>The polynomial degree.</summary>
    P,

    /// <summary>Both.</summary>
    HP,
}

/// <summary>The flag that chooses a <see cref="Refinement"/>.</summary>
public static class RefinementFlag
{
    /// <summary>Makes --method.</summary>
    public static Option<Refinement> Create() =>
        Flag.Choice("--method", "Refine the mesh, the degree, or both.", ("hp", Refinement.HP), ("h", Refinement.H), ("p", Refinement.P));
}
