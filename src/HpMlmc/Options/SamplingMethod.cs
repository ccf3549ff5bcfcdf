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

    /// <summary>
    /// For each level the cheapest of independent inputs, low-discrepancy points, and a polynomial in the inputs that
    /// is fitted to a few solves. Coarse levels that cost more than they save are left out. It gains most where a few
    /// inputs act smoothly, and for Sobol′ indices, quantiles and small probabilities. It tries extreme inputs on
    /// purpose, and can miss a sharp change on a narrow range of an input.
    /// </summary>
    Auto,
}
