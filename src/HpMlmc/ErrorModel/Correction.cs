namespace HpMlmc.ErrorModel;

/// <summary>A level's estimated term, as the bias is extrapolated from it.</summary>
/// <param name="Size">The term of a single number, with its sign, or the norm of that of several.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="HasSign">Whether <paramref name="Size"/> has a sign.</param>
internal readonly record struct Correction(double Size, double Error, bool HasSign = true)
{
    /// <inheritdoc cref="LevelSamples.NoiseLike"/>
    public double NoiseBelow { get; init; }

    /// <summary>
    /// The correction as a law sees it. If corrections shrink by some ratio, their scatter hardly shrinks faster.
    /// </summary>
    public Correction Under(double ratio) => this with { Error = Error * Math.Max(1, ratio * NoiseBelow) };

    /// <summary>
    /// The correction of several values. Noise adds its own variance to their squared norm, which is undone.
    /// </summary>
    public static Correction OfNorm(double norm, double error) =>
        new(norm > error ? norm * Math.Sqrt(1 - (error / norm * (error / norm))) : 0, error, HasSign: false);

    /// <summary>How likely the observed size is if the true one has a given mean and variance.</summary>
    public double Likelihood(double mean, double variance)
    {
        double deviation = Math.Sqrt(variance + (Error * Error));
        return (Student.Density((Size - mean) / deviation) + (HasSign ? 0 : Student.Density((Size + mean) / deviation)))
            / deviation;
    }
}
