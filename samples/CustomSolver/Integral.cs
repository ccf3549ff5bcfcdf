using HpMlmc;

namespace CustomSolver;

/// <summary>Q = ∫u dx by the trapezoidal rule, whose end terms are zero here.</summary>
internal sealed class Integral : IQuantityOfInterest<double[]>
{
    public string Name => "integral";

    public void Evaluate(int level, double[] solution, Span<double> values) =>
        values[0] = solution.Sum() / (solution.Length - 1);
}
