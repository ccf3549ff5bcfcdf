namespace HpMlmc.ErrorModel;

/// <summary>
/// Student's t with seven degrees of freedom. Unlike a normal law, it lets no one surprise decide a fit.
/// </summary>
internal static class Student
{
    private const double Degrees = 7;

    /// <summary>The density, up to a constant factor.</summary>
    public static double Density(double t)
    {
        double root = 1 + (t * t / Degrees);
        return 1 / (root * root * (root * root));
    }
}
