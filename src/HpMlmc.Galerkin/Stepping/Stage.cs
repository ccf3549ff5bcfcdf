using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>
/// The numbers of one Runge–Kutta stage of the current step. Each stage has its own, since stages overlap.
/// </summary>
internal sealed class Stage(Arena arena, RungeKuttaScheme scheme, int index)
{
    public int Index => index;

    public bool IsLast { get; } = index == scheme.Stages - 1;

    /// <summary>The register that the stage's rate goes to. It also takes the rates of all those before.</summary>
    public int Register { get; } = scheme.EarlierWeights[index].Length;

    /// <summary>The time of the state that the stage starts from.</summary>
    public double Time { get; private set; }

    /// <summary>See <see cref="Parameter"/>.</summary>
    public Numbers Parameters { get; } = arena.Take(Parameter.EarlierWeights + scheme.EarlierWeights[index].Length);

    public void Load(LoadedProblem problem)
    {
        foreach (var (i, coefficient) in NavierStokes.Coefficients(problem.Gas, problem.Units).Index())
        {
            Set(i, coefficient);
        }

        Set(Parameter.BasePressure, problem.BasePressure);
        Set(Parameter.Keep, scheme.A[index]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(double stepStart, double timeStep, LoadedProblem problem)
    {
        var (separable, units) = (problem.Separable, problem.Units);
        Time = problem.LocalSteps is null ? stepStart + scheme.Times[index] * timeStep : stepStart;
        Set(Parameter.Advance, scheme.B[index] * timeStep / units.Time);
        Set(Parameter.TimeStep, timeStep / units.Time);
        for (int register = 0; register < Register; register++)
        {
            Set(Parameter.EarlierWeights + register, scheme.EarlierWeights[index][register] * timeStep / units.Time);
        }

        for (int source = 0; source < separable.Length; source++)
        {
            int first = Parameter.Amplitudes + source * Conserved.Count;
            var amplitude = units.MeasureRate(separable[source].AmplitudeAt(Time));
            Set(first, amplitude.Density);
            Set(first + 1, amplitude.Momentum1);
            Set(first + 2, amplitude.Momentum2);
            Set(first + 3, amplitude.Energy);
        }
    }

    private void Set(int parameter, double value) => Parameters.From(parameter).Fill(1, value);
}
