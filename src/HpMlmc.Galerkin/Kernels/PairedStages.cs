namespace HpMlmc.Galerkin;

/// <summary>
/// Runge–Kutta schemes of order 2 that share one step, so that each element can take only the stages that it needs.
/// </summary>
/// <remarks>
/// They are paired as in Vermeire, "Paired explicit Runge-Kutta schemes for stiff systems of equations" (2019). With K₀
/// the rate at the start U₀, a stage with the rate K sets U = U₀ + Δt·((½ − β)·K₀ + β·K), and the last one sets
/// U = U₀ + Δt·K. An element rests at U₀ + Δt·K₀/2 for as long as its β is 0. All take the last stage, so all that
/// leaves one element enters another.
/// </remarks>
internal static class PairedStages
{
    /// <summary>
    /// More would magnify a float's rounding over 500 times, and were unstable between unequal elements.
    /// </summary>
    public const int Most = 8;

    public const int Fewest = 3;

    /// <summary>So many steps count as one, since finding each element's limit takes a good part of a stage.</summary>
    public const int Repeats = 3;

    /// <summary>The registers: U, the rate at the start, and any later rate. The batch's state stays U₀.</summary>
    public const int Predicted = 0,
        FirstRate = 1,
        LaterRate = 2;

    // From the fewest stages on: the stable step over that of the default scheme, and β in the stages between the first
    // and the last. Linear programs found the longest step that is stable on the same hull as the long steps are.
    private static readonly (double Factor, double[] Weights)[] Schemes =
    [
        (0.65, [0.2513068586]),
        (1.05, [0.1169913006, 0.2842645304]),
        (1.36, [0.06819954511, 0.1631817208, 0.2995469721]),
        (1.71, [0.04685396696, 0.1073438409, 0.1879365806, 0.3087672379]),
        (2.02, [0.03347854522, 0.07589776105, 0.1300010828, 0.2037368983, 0.31462166]),
        (2.35, [0.02571075651, 0.05700490118, 0.09557856125, 0.1454215161, 0.2139483594, 0.3186968142]),
    ];

    public static double Factor => Schemes[^1].Factor;

    /// <summary>The stages of an element, given its step as a share of the longest that all stages allow it.</summary>
    public static int Needed(double share)
    {
        int stages = Fewest;
        while (stages < Most && Schemes[stages - Fewest].Factor < share * Factor)
        {
            stages++;
        }

        return stages;
    }

    /// <summary>The longest step that so many stages allow, as a share of that with all.</summary>
    public static double Reach(int stages) => Schemes[stages - Fewest].Factor / Factor;

    /// <summary>The first stage after stage 0 that an element with so many takes.</summary>
    public static int Resumption(int stages) => Most + 1 - stages;

    /// <summary>
    /// β in a stage of an element with so many. It is positive exactly where the element takes the stage.
    /// </summary>
    public static double Weight(int stages, int stage) =>
        stage is 0 or Most - 1 ? 0.5
        : stage < Resumption(stages) ? 0
        : Schemes[stages - Fewest].Weights[stage - Resumption(stages)];
}
