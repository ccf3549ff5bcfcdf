namespace HpMlmc.ErrorModel;

/// <summary>A level's estimated term, as the bias is extrapolated from it.</summary>
/// <param name="Size">The term of a single number, with its sign, or the norm of that of several.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="HasSign">Whether <paramref name="Size"/> has a sign.</param>
internal readonly record struct Correction(double Size, double Error, bool HasSign = true)
{
    /// <summary>The correction of several values, less the variance that noise adds to their squared norm.</summary>
    public static Correction OfNorm(double norm, double error) =>
        new(norm > error ? norm * Math.Sqrt(1 - (error / norm * (error / norm))) : 0, error, HasSign: false);

    /// <summary>How likely the observed size is if the true one has a given mean and variance.</summary>
    public double Likelihood(double mean, double variance)
    {
        double deviation = Math.Sqrt(variance + (Error * Error));
        return (Student((Size - mean) / deviation) + (HasSign ? 0 : Student((Size + mean) / deviation))) / deviation;
    }

    /// <summary>The density of Student's t, up to a constant factor.</summary>
    public static double Student(double t) =>
        Math.Pow(1 + (t * t / Tuning.StudentDegrees), -(Tuning.StudentDegrees + 1) / 2);
}
