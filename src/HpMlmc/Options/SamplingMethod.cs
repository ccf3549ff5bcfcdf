namespace HpMlmc;

/// <summary>How the inputs are drawn.</summary>
public enum SamplingMethod
{
    /// <summary>Independent random inputs.</summary>
    MonteCarlo,

    /// <summary>
    /// Randomised low-discrepancy points, on the levels where they save work. It needs a fixed number of inputs.
    /// </summary>
    QuasiMonteCarlo,
}
