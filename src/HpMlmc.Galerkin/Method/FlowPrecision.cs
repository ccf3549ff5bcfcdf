namespace HpMlmc.Galerkin;

/// <summary>
/// The numbers that the solver holds a flow in. Time, forces and all results are doubles with either.
/// </summary>
public enum FlowPrecision
{
    /// <summary>Numbers of 64 bits, with about 16 digits.</summary>
    Double,

    /// <summary>Numbers of 32 bits, with about 7 digits. Twice as many fit a vector and the cache.</summary>
    Single,
}
