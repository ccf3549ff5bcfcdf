namespace HpMlmc.Galerkin;

// The step factors are measured: see the benchmarks' command "steps".
public sealed partial class RungeKuttaScheme
{
    /// <summary>Williamson's scheme of order 3, with three stages.</summary>
    public static RungeKuttaScheme ThirdOrder { get; } =
        new([0, -5.0 / 9, -153.0 / 128], [1.0 / 3, 15.0 / 16, 8.0 / 15], 0.54, 0.54);

    /// <summary>Carpenter and Kennedy's scheme of order 4, with five stages.</summary>
    public static RungeKuttaScheme FourthOrder { get; } =
        new(
            [
                0,
                -567301805773.0 / 1357537059087,
                -2404267990393.0 / 2016746695238,
                -3550918686646.0 / 2091501179385,
                -1275806237668.0 / 842570457699,
            ],
            [
                1432997174477.0 / 9575080441755,
                5161836677717.0 / 13612068292357,
                1720146321549.0 / 2090206949498,
                3134564353537.0 / 4481467310338,
                2277821191437.0 / 14882151754819,
            ],
            1,
            1
        );

    // The next two tables come from a numerical search. Its constraints were order 4, stage times within the step, and
    // stability on the convex hull of the upwind DG spectra of degrees 1 to 10 and of FourthOrder's real interval. On
    // that hull no stage's state exceeds 2 times the start, and no error in a stage grows more than 16 times, which the
    // limiter and single precision need. The first table maximises the step, and the second minimises the error of
    // order 5.

    /// <summary>
    /// A scheme of order 4 with 15 stages and four times the step of <see cref="FourthOrder"/>, so a quarter less work.
    /// Its error in time is about 15 times as large, which shows only where a solve has seven digits or so.
    /// </summary>
    public static RungeKuttaScheme LongStep { get; } =
        new(
            [
                0,
                -0.24538988124169092,
                -0.3609430222654636,
                -1.8872640774392244,
                0.428460790505265,
                -0.7611508171483428,
                -0.9344007452610884,
                -0.20491424268377303,
                -0.19490242869520422,
                0.6563734210634495,
                -0.4312746976115394,
                -5.257438547237984,
                -0.13672957144734454,
                -0.4355777476503031,
                -0.9286306318447954,
            ],
            [
                0.09721001108603461,
                0.0350960557052348,
                0.18416974210435394,
                0.09014911694068728,
                0.09349229272953462,
                0.11547626142879744,
                0.07201528120952155,
                0.05146725901692065,
                0.10183729954149684,
                0.08029165890719017,
                0.4391451006662928,
                0.0779466842844184,
                0.022483419623105787,
                0.25815181076265115,
                0.2088495865390826,
            ],
            4,
            4
        )
        {
            HasLongSteps = true,
        };

    /// <summary>
    /// A scheme of order 4 with 14 stages. It has 15% less work than <see cref="FourthOrder"/>, and under twice its
    /// error in time.
    /// </summary>
    public static RungeKuttaScheme AccurateLongStep { get; } =
        new(
            [
                0,
                -0.38948674527319127,
                -1.1353266022824338,
                1.3054128057332497,
                -0.9993180577383151,
                0.41969793025406,
                -1.7398496945928257,
                0.02899995183103394,
                -0.2578155964640859,
                -0.8096333564982063,
                -0.3188541615656136,
                -0.45482403161988744,
                -0.44042099744493635,
                -1.2215720417735576,
            ],
            [
                0.032182357019355824,
                0.10624920523199492,
                0.29574454565258296,
                0.17208621434721444,
                0.09427485096415957,
                0.11903616782477072,
                0.14080857343011746,
                0.04622858657720972,
                0.1871862167825959,
                0.21652088281666987,
                0.029112323593034523,
                0.28890451796743555,
                0.12016860203302865,
                0.13675809520057225,
            ],
            3.28,
            3.28
        )
        {
            HasLongSteps = true,
        };

    /// <summary>
    /// A scheme of order 2 in which each element takes 3 to 8 stages, as many as its size and its degree need. It has
    /// the least work where those differ much, but its error in time shows from about five digits on.
    /// </summary>
    public static RungeKuttaScheme Multirate { get; } = new(PairedStages.Repeats);

    /// <summary>Bogacki and Shampine's scheme of order 5, with seven stages.</summary>
    public static RungeKuttaScheme FifthOrder { get; } = new(ButcherTables.FifthOrder, 0.85, 0.85);

    /// <summary>Prince and Dormand's scheme of order 6, with eight stages.</summary>
    public static RungeKuttaScheme SixthOrder { get; } = new(ButcherTables.SixthOrder, 0.84, 0.84);

    /// <summary>Fehlberg's scheme of order 7, with eleven stages.</summary>
    public static RungeKuttaScheme SeventhOrder { get; } = new(ButcherTables.SeventhOrder, 1.08, 1.08);

    /// <summary>Fehlberg's scheme of order 8, with twelve stages.</summary>
    public static RungeKuttaScheme EighthOrder { get; } = new(ButcherTables.EighthOrder, 1.07, 1.07);
}
