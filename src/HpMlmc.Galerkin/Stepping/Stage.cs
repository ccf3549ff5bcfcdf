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
    private int[] _resumptions = [];

    public int Index => index;

    public bool IsLast { get; } = index == scheme.Stages - 1;

    /// <summary>Its place among the <see cref="PairedStages"/>, or −1 in any other scheme.</summary>
    public int Phase { get; } = scheme.IsMultirate ? index % PairedStages.Most : -1;

    /// <summary>The number of registers before its own whose rates it also takes.</summary>
    public int EarlierRates { get; } = scheme.EarlierWeights[index].Length;

    /// <summary>The register that the stage's rate goes to.</summary>
    public int Register =>
        Phase < 0 ? EarlierRates
        : Phase == 0 ? PairedStages.FirstRate
        : PairedStages.LaterRate;

    /// <summary>The time of the state that the stage starts from.</summary>
    public double Time { get; private set; }

    /// <summary>See <see cref="Parameter"/>.</summary>
    public Numbers Parameters { get; } = arena.Take(Parameter.EarlierWeights + scheme.EarlierWeights[index].Length);

    /// <summary>Whether no element of a job takes this stage.</summary>
    public bool Skips(int job) => Phase > 0 && Phase < _resumptions[job];

    public void Load(LoadedProblem problem)
    {
        _resumptions = problem.StageCounts?.Resumptions ?? [];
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
        for (int register = 0; register < EarlierRates; register++)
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
