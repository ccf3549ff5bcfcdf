using HpMlmc.Galerkin.Physics;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// The arrays that kernels work on, by their position in the frame of pointers that each one is given.
/// </summary>
internal static class Frame
{
    /// <summary>
    /// A batch's conserved state, [node][component]. In single precision, what rounding cut off follows.
    /// </summary>
    public const int State = 0;

    /// <summary>The stage's Runge–Kutta register, like the state. Those of earlier stages lie before it.</summary>
    public const int Rate = 1;

    /// <summary>
    /// A batch's four sides, each [component][node]: the primitive trace, then the outward viscous load.
    /// </summary>
    public const int Sides = 2;

    /// <summary>See <see cref="ElementMetrics"/> and <see cref="FaceKernels"/>.</summary>
    public const int Metrics = 3;

    /// <summary>See <see cref="Parameter"/>.</summary>
    public const int Parameters = 4;

    /// <summary>Nodal values that last for one job.</summary>
    public const int Scratch = 5;

    /// <summary>Sums and extremes over each element. A kernel leaves its results in the first of them.</summary>
    public const int Totals = 6;

    /// <summary>What the problem supplies: a source's shapes, a sponge, or a boundary's values.</summary>
    public const int Data = 7;

    /// <summary>
    /// The first of four arrays: what lies across each side. Face kernels have left, right and flux here.
    /// </summary>
    public const int Across = 8;

    /// <summary>The addresses of chunks of memory that later jobs need. See <see cref="Prefetcher"/>.</summary>
    public const int Upcoming = Across + 4;

    /// <summary>In a steady solve, each element's time step over that in the parameters. Else β, if any.</summary>
    public const int StepFactors = Upcoming + 1;

    public const int Length = StepFactors + 1;

    public const int SideComponents = Primitive.Count + ViscousLoad.Count;

    public const int ScratchComponents = 2 * Primitive.LiftedCount;

    public const int TotalCount = 8;
}

/// <summary>
/// The numbers of one Runge–Kutta stage, each repeated in every lane, after the coefficients of the gas.
/// </summary>
internal static class Parameter
{
    /// <summary>See <see cref="NavierStokes.FeltPressure"/>.</summary>
    public const int BasePressure = NavierStokes.CoefficientCount;

    /// <summary>The share a of the register that the stage keeps.</summary>
    public const int Keep = BasePressure + 1;

    /// <summary>The stage's b·Δt.</summary>
    public const int Advance = Keep + 1;

    public const int TimeStep = Advance + 1;

    /// <summary>The separable sources' amplitudes, [source][component].</summary>
    public const int Amplitudes = TimeStep + 1;

    public const int MaxSeparableSources = 8,
        MaxStages = 32;

    /// <summary>Δt times the weight of each register before the stage's own. These come last.</summary>
    public const int EarlierWeights = Amplitudes + MaxSeparableSources * Conserved.Count;
}
