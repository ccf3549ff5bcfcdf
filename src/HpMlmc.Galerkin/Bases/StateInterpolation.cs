using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HpMlmc.Galerkin;

/// <summary>Interpolates the four components of a state at once.</summary>
internal static class StateInterpolation
{
    public static void Apply(this TensorInterpolation interpolation, ReadOnlySpan<State> values, Span<State> result) =>
        interpolation.Apply(MemoryMarshal.Cast<State, Four>(values), MemoryMarshal.Cast<State, Four>(result));

    /// <summary>The polynomial with the given nodal states, first index fastest, at (xi, eta).</summary>
    public static State Interpolate(this LagrangeBasis basis, ReadOnlySpan<State> values, double xi, double eta)
    {
        Span<State> result = stackalloc State[1];
        new TensorInterpolation(basis, [xi], [eta]).Apply(values, result);
        return result[0];
    }

    /// <summary>The sum of some states, each times its share.</summary>
    public static State Combine(double[] shares, ReadOnlySpan<State> states)
    {
        State sum = default;
        for (int i = 0; i < shares.Length; i++)
        {
            sum += shares[i] * states[i];
        }

        return sum;
    }

    private readonly record struct Four(Vector256<double> Value)
        : IAdditionOperators<Four, Four, Four>,
            IMultiplyOperators<Four, double, Four>
    {
        public static Four operator +(Four a, Four b) => new(a.Value + b.Value);

        public static Four operator *(Four a, double factor) => new(a.Value * factor);
    }
}
