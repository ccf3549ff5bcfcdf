using System.Text.Json.Serialization;

namespace HpMlmc;

/// <summary>What a solver knows about one of its levels.</summary>
public sealed record LevelInfo
{
    /// <summary>A short text such as "64 elements, degree 4".</summary>
    public string? Description { get; init; }

    /// <summary>
    /// The mesh size h relative to the domain, for the fitted rates. With null it is taken as 2^(−level).
    /// </summary>
    public double? MeshSize { get; init; }

    /// <summary>
    /// The polynomial degree q, for the fitted rates. With null it is taken as 0, so that rates are plain powers of h.
    /// </summary>
    public int? Degree { get; init; }

    /// <summary>
    /// The size of the level's rounding error relative to its results, such as 1e-6 in single precision. Corrections
    /// cannot show this error, so it is added to the bias where the level is the finest.
    /// </summary>
    public double? Rounding { get; init; }

    /// <summary>
    /// The program that starts a solve's processes, such as "srun" or "mpirun". Executors place tasks by it.
    /// </summary>
    public string? Launcher { get; init; }

    /// <summary>
    /// Whatever else sets the level apart, such as a hash of its mesh. It is compared on resuming, and not printed.
    /// </summary>
    public string? Fingerprint { get; init; }

    /// <summary>
    /// The cores that one solve occupies, such as its MPI ranks. No more solves start than fit into
    /// <see cref="MlmcOptions.Threads"/>, and one that needs more than that runs alone. It may change on resuming.
    /// </summary>
    public int? Cores { get; init; }

    /// <summary>
    /// Changes whenever the level's results may have changed, such as a hash of a program. Unlike another
    /// <see cref="Fingerprint"/>, another revision is not refused: a stored sample is solved again, whatever it costs.
    /// </summary>
    public string? Revision { get; init; }

    /// <summary>Where the level is fine and where coarse, or null. A report draws it.</summary>
    [JsonInclude, JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal LevelMap? Map { get; init; }

    /// <summary>
    /// The part of <see cref="Rounding"/> that may differ in a repeat of a solve, or null if all of it may. What fixed
    /// fields lose is the same each time.
    /// </summary>
    internal double? UnrepeatableRounding { get; init; }

    /// <summary>Whether each sample moves the mesh, while its fields lie on the mesh as it was.</summary>
    [JsonInclude, JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool MovesMesh
    {
        get => FindsMovingMesh?.Invoke() ?? field;
        init;
    }

    /// <summary>Tells that when it is asked for, by when the solver has mostly seen it.</summary>
    internal Func<bool>? FindsMovingMesh { get; init; }

    /// <summary>The order q + 1 that the rates are fitted with.</summary>
    internal int Order() => 1 + Math.Max(Degree ?? 0, 0);

    /// <summary>The logarithm of the mesh size that the rates are fitted with, if this describes that level.</summary>
    internal double LogMeshSize(int level) => MeshSize is { } size and > 0 ? Math.Log(size) : -level * Math.Log(2);
}
