namespace HpMlmc;

/// <summary>
/// The numbers of the error model and the planner that were chosen by trial, each with its reason and, as its remark, a
/// test that fails without it. Those of one fit or search stand where they are used, as do numbers that follow from
/// mathematics or only bound memory, time or rounding.
/// </summary>
internal static class Tuning
{
    // ----- What counts as evidence

    /// <summary>So many standard errors are beyond chance, even for skewed values.</summary>
    /// <remarks>ThreeLevelsThatShrinkAreEnough</remarks>
    public const double BeyondChance = 5;

    /// <summary>The chance of a false alarm about a coupling, which withholds results.</summary>
    /// <remarks>OrdinaryCouplingKeepsItsVariance</remarks>
    public const double FalseAlarm = 2e-4;

    /// <summary>Fewer values say too little of a scatter to compare it with another.</summary>
    /// <remarks>TwoSamplesALevelRaiseNoAlarm</remarks>
    public const int FewSamples = 10;

    /// <summary>So many independent values show an error or a weight well enough to act on.</summary>
    /// <remarks>ErrorIsTrueAndWorkIsSmall</remarks>
    public const int EnoughSamples = 16;

    /// <summary>A value that hides in this share of the samples' scatter is given up as zero.</summary>
    /// <remarks>RelativeToleranceGivesUpOnlyOnAnEventThatIsNeverSeen</remarks>
    public const double Resolution = 1.0 / 250;

    /// <summary>A figure that another is divided by must have this relative tolerance.</summary>
    /// <remarks>OneRunIsNearTheExactValue</remarks>
    public const double LinearRange = 0.5;

    /// <summary>Past this kurtosis, rare events make the scatter, and not mere skew.</summary>
    /// <remarks>RareEventOfTheOldBaseIsNotForgotten</remarks>
    public const double KurtosisOfEvents = 10;

    /// <summary>A second-order scheme's variance falls to 1/16. A fall to this may hide a jump.</summary>
    /// <remarks>LookIsCutToTheMostSamples</remarks>
    public const double SuddenFall = 0.01;

    /// <summary>No finer mesh makes a correction with this share of the variance.</summary>
    /// <remarks>HandbookFormulaServesBelowMeshesWhoseBiasIsExtrapolated</remarks>
    public const double LargeCorrection = 0.9;

    // ----- What is believed before any sample

    /// <summary>What a solver states, or a quantity seems to be, is so nine times in ten.</summary>
    /// <remarks>RemoteChanceOfAJumpCountsForTheErrorButNotForTheDecay</remarks>
    public const double Trust = 0.9;

    /// <summary>
    /// The chance of each way to leave the textbook: corrections that diverge, are erratic, or settle a level later. It
    /// is large, so that the samples must disprove them.
    /// </summary>
    /// <remarks>CorrectionsThatDoNotShrinkLeaveItUnknown</remarks>
    public const double Irregular = 1.0 / 3;

    /// <summary>The prior on the order's logarithm has this width about first order.</summary>
    /// <remarks>DescribedHighOrderMakesItBelievable</remarks>
    public const double OrderWidth = 0.6;

    /// <summary>Only a steady pattern can prove a higher order of convergence.</summary>
    /// <remarks>ErraticRatiosProveNoHighOrder</remarks>
    public const double BelievedOrder = 2;

    /// <summary>Real problems reach about half of the order that a degree promises.</summary>
    /// <remarks>DescribedHighOrderMakesItBelievable</remarks>
    public const double OrderPerDegree = 0.5;

    /// <summary>However much a level claims to refine, no smaller ratio is believed.</summary>
    /// <remarks>WildDescriptionIsNotBelieved</remarks>
    public const double LeastRatio = 1.0 / 32;

    /// <summary>Even a steady ratio wavers by this share, and by more the smaller it is.</summary>
    /// <remarks>NoisyCorrectionBorrowsFromThoseBelow</remarks>
    public const double Waver = 0.06;

    /// <summary>Work whose growth falls to this power of what it was suggests linear refinement.</summary>
    /// <remarks>WorkTellsLinearRefinement</remarks>
    public const double Slowdown = 0.75;

    /// <summary>So does work that grows by less than this factor a level.</summary>
    /// <remarks>WorkThatHardlyGrowsTellsLinearRefinement</remarks>
    public const double SlowGrowth = 1.4;

    /// <summary>The chance of linear refinement where the work does not suggest it.</summary>
    /// <remarks>CorrectionsAloneCanTellLinearRefinement</remarks>
    public const double UnlikelyLinear = 0.03;

    /// <summary>Student's t with so many degrees of freedom lets no one surprise decide.</summary>
    /// <remarks>OneSmallRatioIsNotBelieved</remarks>
    public const double StudentDegrees = 7;

    /// <summary>So many corrections show the decay. Coarser ones say little about what follows.</summary>
    /// <remarks>BiasThatDoesNotShrinkIsNeverConverged</remarks>
    public const int Window = 6;

    /// <summary>The chance that the bias exceeds the figure that is reported for it.</summary>
    /// <remarks>OneCorrectionNeedsAStatedDecay</remarks>
    public const double BiasRisk = 0.2;

    // ----- What is worth its price

    /// <summary>Removing a chance of 1% of too large a bias is worth so many percent of work.</summary>
    /// <remarks>WrongStatedDecayIsTestedEvenUnderNoise</remarks>
    public const double WorthOfRisk = 2;

    /// <summary>What rests on a guess grows by at most this factor at a time.</summary>
    /// <remarks>IntervalCoversWithNormalInputs</remarks>
    public const int Growth = 4;

    /// <summary>A change of the work or the error by a smaller share is not worth an iteration.</summary>
    /// <remarks>LastSmallStepGoesBeyondTheEstimate</remarks>
    public const double SmallShare = 0.02;

    /// <summary>Forecasts of counts and variances are good to about this factor.</summary>
    /// <remarks>CheckThatAddsLittleIsNotMade</remarks>
    public const double Slack = 1.1;

    /// <summary>The share that goes to a check, a survey or a reserve, which may bring nothing.</summary>
    /// <remarks>LookIsCutToTheMostSamples</remarks>
    public const double SideShare = 0.15;

    /// <summary>A check ends with so many samples, which meet an event of a few in a thousand.</summary>
    /// <remarks>EventBesideAnotherQuantityIsSearchedFor</remarks>
    public const int LookSamples = 1000;

    /// <summary>A base that expects to meet a rare value so often misses it in under 1% of runs.</summary>
    /// <remarks>DeclaredSwitchIsMet</remarks>
    public const int Visits = 5;

    /// <summary>Other levels must cut the work that is left to this share: there is no way back.</summary>
    /// <remarks>FinestStandsAloneWhereNoModelPays</remarks>
    public const double Gain = 0.7;

    // ----- What the designs show

    /// <summary>Replicates that agree this much better than σ²/n³ lie on flat pieces.</summary>
    /// <remarks>ReplicatesThatAllAgreeAllowForOneJump</remarks>
    public const double FlatBelow = 0.1;

    /// <summary>A polynomial spreads a jump, whose variance may be this times what it leaves.</summary>
    /// <remarks>WorkComparesWithAnotherSampling</remarks>
    public const double HiddenByFit = 10;

    /// <summary>
    /// A fit's variance falls with its points at most at this rate if there is a jump.
    /// </summary>
    /// <remarks>IntervalCoversWithNormalInputs</remarks>
    public const double RateOfJumps = 1.5;

    /// <summary>A fit gains ever faster, but a bolder forecast costs iterations.</summary>
    /// <remarks>IntervalCoversWithNormalInputs</remarks>
    public const double FastestFit = 5;

    /// <summary>
    /// Level 0 warms up with only so many samples where solves that are placed for a question follow.
    /// </summary>
    /// <remarks>HoldsOverSeeds</remarks>
    public const int FitWarmUp = 32;

    /// <summary>A fit that has not followed a tail with so many solves may never do so.</summary>
    /// <remarks>HoldsOverSeeds</remarks>
    public const int BeforeCounting = 200;

    /// <summary>A level is expected to move a cliff by this share of what the level below has.</summary>
    /// <remarks>HoldsOverSeeds</remarks>
    public const double CliffDecay = 1.0 / 3;

    /// <summary>A level needs so many solves that were placed for a question before its fit is believed.</summary>
    /// <remarks>HoldsOverSeeds</remarks>
    public const int FewestFitted = 5;

    /// <summary>
    /// The base takes this times the fit points that its error asks for. A band that is twice the deviation high, and
    /// shifts the mean by two tolerances, then holds a point or two.
    /// </summary>
    /// <remarks>FitMissesAThinBandNoMoreOften</remarks>
    public const double BaseCaution = 2.6;
}
