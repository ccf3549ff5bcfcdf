namespace HpMlmc;

/// <summary>
/// Every number of the estimator that was chosen by trial, with its reason. In brackets is a test that fails without
/// it. Numbers that follow from mathematics, or that only bound memory, time or rounding, stand where they are used.
/// </summary>
internal static class Tuning
{
    // ----- What counts as evidence

    /// <summary>So many standard errors are beyond chance, even for skewed values. [@BeyondChance]</summary>
    public const double BeyondChance = 5;

    /// <summary>The chance of a false alarm about a coupling, which withholds results. [@FalseAlarm]</summary>
    public const double FalseAlarm = 2e-4;

    /// <summary>Fewer values say too little of a scatter to compare it with another. [@FewSamples]</summary>
    public const int FewSamples = 10;

    /// <summary>So many independent values show an error or a weight well enough to act on. [@EnoughSamples]</summary>
    public const int EnoughSamples = 16;

    /// <summary>A value that hides in this share of the samples' scatter is given up as zero. [@Resolution]</summary>
    public const double Resolution = 1.0 / 250;

    /// <summary>A figure that another is divided by must have this relative tolerance. [@LinearRange]</summary>
    public const double LinearRange = 0.5;

    /// <summary>A slope over this share of a tail averages out noise, and is still local. [@SlopeSpan]</summary>
    public const double SlopeSpan = 0.1;

    /// <summary>The share of the values, on either side, that may be outliers. [@OutlierShare]</summary>
    public const double OutlierShare = 0.01;

    /// <summary>Past this kurtosis, rare events make the scatter, and not mere skew. [@KurtosisOfEvents]</summary>
    public const double KurtosisOfEvents = 10;

    /// <summary>A second-order scheme's variance falls to 1/16. A fall to this may hide a jump. [@SuddenFall]</summary>
    public const double SuddenFall = 0.01;

    /// <summary>No finer mesh makes a correction with this share of the variance. [@LargeCorrection]</summary>
    public const double LargeCorrection = 0.25;

    // ----- What is believed before any sample

    /// <summary>What a solver states, or a quantity seems to be, is so nine times in ten. [@Trust]</summary>
    public const double Trust = 0.9;

    /// <summary>
    /// The chance of each way to leave the textbook: corrections that diverge, are erratic, or settle a level later. It
    /// is large, so that the samples must disprove them. [@Irregular]
    /// </summary>
    public const double Irregular = 1.0 / 3;

    /// <summary>The prior on the order's logarithm has this width about first order. [@OrderWidth]</summary>
    public const double OrderWidth = 0.6;

    /// <summary>Only a steady pattern can prove a higher order of convergence. [@BelievedOrder]</summary>
    public const double BelievedOrder = 2;

    /// <summary>Real problems reach about half of the order that a degree promises. [@OrderPerDegree]</summary>
    public const double OrderPerDegree = 0.5;

    /// <summary>However much a level claims to refine, no smaller ratio is believed. [@LeastRatio]</summary>
    public const double LeastRatio = 1.0 / 32;

    /// <summary>Even a steady ratio wavers by this share, and by more the smaller it is. [@Waver]</summary>
    public const double Waver = 0.06;

    /// <summary>Work whose growth falls to this power of what it was suggests linear refinement. [@Slowdown]</summary>
    public const double Slowdown = 0.75;

    /// <summary>So does work that grows by less than this factor a level. [@SlowGrowth]</summary>
    public const double SlowGrowth = 1.4;

    /// <summary>The chance of linear refinement where the work does not suggest it. [@UnlikelyLinear]</summary>
    public const double UnlikelyLinear = 0.03;

    /// <summary>Student's t with so many degrees of freedom lets no one surprise decide. [@StudentDegrees]</summary>
    public const double StudentDegrees = 7;

    /// <summary>So many corrections show the decay. Coarser ones say little about what follows. [@Window]</summary>
    public const int Window = 6;

    /// <summary>The chance that the bias exceeds the figure that is reported for it. [@BiasRisk]</summary>
    public const double BiasRisk = 0.2;

    // ----- What is worth its price

    /// <summary>Removing a chance of 1% of too large a bias is worth so many percent of work. [@WorthOfRisk]</summary>
    public const double WorthOfRisk = 2;

    /// <summary>What rests on a guess grows by at most this factor at a time. [@Growth]</summary>
    public const int Growth = 4;

    /// <summary>A change of the work or the error by a smaller share is not worth an iteration. [@SmallShare]</summary>
    public const double SmallShare = 0.02;

    /// <summary>Forecasts of counts and variances are good to about this factor. [@Slack]</summary>
    public const double Slack = 1.1;

    /// <summary>The share that goes to a check, a survey or a reserve, which may bring nothing. [@SideShare]</summary>
    public const double SideShare = 0.15;

    /// <summary>A check ends with so many samples, which meet an event of a few in a thousand. [@LookSamples]</summary>
    public const int LookSamples = 1000;

    /// <summary>A base that expects to meet a rare value so often misses it in under 1% of runs. [@Visits]</summary>
    public const int Visits = 5;

    /// <summary>Other levels must cut the work that is left to this share: there is no way back. [@Gain]</summary>
    public const double Gain = 0.7;

    // ----- What the designs show

    /// <summary>Replicates that agree this much better than σ²/n³ lie on flat pieces. [@FlatBelow]</summary>
    public const double FlatBelow = 0.1;

    /// <summary>A polynomial spreads a jump, whose variance may be this times what it leaves. [@HiddenByFit]</summary>
    public const double HiddenByFit = 10;

    /// <summary>
    /// A fit's variance falls with its points at most at this rate if there is a jump. [@RateOfJumps]
    /// </summary>
    public const double RateOfJumps = 1.5;

    /// <summary>A fit gains ever faster, but a bolder forecast costs iterations. [@FastestFit]</summary>
    public const double FastestFit = 5;

    /// <summary>
    /// The base takes this times the fit points that its error asks for. A band that is twice the deviation high, and
    /// shifts the mean by two tolerances, then holds a point or two. [@BaseCaution]
    /// </summary>
    public const double BaseCaution = 2.5;
}
