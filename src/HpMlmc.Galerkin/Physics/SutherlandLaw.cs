namespace HpMlmc.Galerkin;

/// <summary>A viscosity that grows with the temperature: μ = μ₀·(T/T₀)^(3/2)·(T₀ + S)/(T + S).</summary>
public sealed record SutherlandLaw
{
    /// <summary>Takes both temperatures in the unit that <see cref="Gas.GasConstant"/> sets.</summary>
    /// <param name="referenceTemperature">T₀, at which the viscosity μ₀ is <see cref="Gas.Viscosity"/>.</param>
    /// <param name="constant">Sutherland's constant S, which is 110.4 K for air.</param>
    public SutherlandLaw(double referenceTemperature, double constant)
    {
        ReferenceTemperature = Require.Above(0, referenceTemperature, nameof(referenceTemperature));
        Constant = Require.AtLeast(0, constant, nameof(constant));
    }

    /// <summary>The temperature T₀, at which the viscosity is <see cref="Gas.Viscosity"/>.</summary>
    public double ReferenceTemperature { get; }

    /// <summary>Sutherland's constant S.</summary>
    public double Constant { get; }
}
