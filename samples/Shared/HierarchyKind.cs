using System.CommandLine;

namespace HpMlmc.Samples;

/// <summary>What grows from level to level.</summary>
public enum HierarchyKind
{
    /// <summary>The number of elements.</summary>
    H,

    /// <summary>The polynomial degree.</summary>
    P,

    /// <summary>Both.</summary>
    HP,
}

/// <summary>The flag that chooses a <see cref="HierarchyKind"/>.</summary>
public static class HierarchyFlag
{
    /// <summary>Makes --method.</summary>
    public static Option<HierarchyKind> Create() =>
        Flag.Choice(
            "--method",
            "Refine the mesh, the degree, or both.",
            ("hp", HierarchyKind.HP),
            ("h", HierarchyKind.H),
            ("p", HierarchyKind.P)
        );
}
