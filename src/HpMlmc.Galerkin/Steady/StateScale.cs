namespace HpMlmc.Galerkin.Steady;

/// <summary>
/// The sizes of a flow's conserved variables: its mean density ρ, √(ρE) for the momentum, and its mean energy E.
/// </summary>
internal sealed class StateScale
{
    private readonly State _sizes;
    private readonly State _inverses;

    public StateScale(State[] states)
    {
        var (density, energy) = (states.Average(state => state.Density), states.Average(state => state.Energy));
        double momentum = Math.Sqrt(density) * Math.Sqrt(energy);
        _sizes = new(density, momentum, momentum, energy);
        _inverses = new(1 / density, 1 / momentum, 1 / momentum, 1 / energy);
    }

    public double Energy => _sizes.Energy;

    public State Relative(State state) => state.Times(_inverses);

    public State Absolute(State relative) => relative.Times(_sizes);
}
