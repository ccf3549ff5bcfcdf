using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>
/// Where the steady solves of an estimate start. A start never depends on which solves came before, so a level stays
/// the same function of its input.
/// </summary>
public sealed class FlowStart
{
    private FlowStart(FlowProblem? nominal) => Nominal = nominal;

    /// <summary>From the same input's solution one level below, which in turn starts from the one below that.</summary>
    public static FlowStart FromCoarse { get; } = new(null);

    internal FlowProblem? Nominal { get; }

    /// <summary>From one problem's solution on the same level. Each process solves it once for each level.</summary>
    /// <param name="nominal">The problem, such as that of the inputs' means.</param>
    public static FlowStart FromNominal(FlowProblem nominal) =>
        new(nominal ?? throw new ArgumentNullException(nameof(nominal)));
}
