namespace HpMlmc.Sampling;

/// <summary>What came of computing finished samples again.</summary>
internal enum RepeatOutcome
{
    /// <summary>They were not computed, were cancelled, are listed to be skipped, or failed by chance.</summary>
    Unknown,

    /// <summary>They have the stored values.</summary>
    Same,

    /// <summary>They have other values.</summary>
    Differs,

    /// <summary>They have other values each time, and the stored ones are like any of these.</summary>
    Scatters,

    /// <summary>They agree as a whole, but an older format stored too little to check a small quantity.</summary>
    Inconclusive,
}
