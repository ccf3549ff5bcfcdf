namespace HpMlmc.Galerkin;

/// <summary>
/// Artificial viscosity in the elements whose flow is too rough for their degree. It spreads a shock over about one
/// element, conserves mass, momentum and energy, and leaves a resolved flow its bits.
/// </summary>
public sealed record ShockCapturing
{
    // The slope with which the viscosity rises, from none at the threshold to its full strength at 2.25 times that. A
    // steeper ramp keeps a steady shock from settling, and a flatter one lets a moving shock undershoot.
    private const double Ramp = 0.8;

    /// <summary>
    /// The roughness from which an element gets viscosity, times q². Roughness is the size of the highest modes of the
    /// density or the pressure, over the size of the whole. The default is 0.1. Lower it for weak shocks.
    /// </summary>
    public double Threshold
    {
        get;
        init => field = Require.Above(0, value, nameof(Threshold));
    } = 0.1;

    /// <summary>
    /// The greatest viscosity, in units of the fastest wave's speed times an element's width over 2q. The default is
    /// 0.8.
    /// </summary>
    public double Strength
    {
        get;
        init => field = Require.Above(0, value, nameof(Strength));
    } = 0.8;

    /// <summary>
    /// Whether only a compression counts as a shock. Contacts and shear layers then stay as sharp as without capturing.
    /// Set it unless a stored run was made without it.
    /// </summary>
    public bool KeepsContacts { get; init; }

    /// <summary>The settings, as a stored run knows them.</summary>
    internal string Description =>
        FormattableString.Invariant($"shocks from {Threshold} at strength {Strength}")
        + (KeepsContacts ? ", not at contacts" : "");

    /// <summary>An element's viscosity, over the speed of the fastest wave and half its width.</summary>
    internal double Viscosity(double roughness, int degree) =>
        Strength / degree * Math.Clamp(Ramp * (degree * degree * roughness / Threshold - 1), 0, 1);
}
