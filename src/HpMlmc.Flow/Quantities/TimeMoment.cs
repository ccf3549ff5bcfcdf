using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>A quantity's mean over the sample times of a solve, or its covariance with another there.</summary>
/// <param name="name">The name in the result.</param>
/// <param name="first">The quantity, whose spaces this has.</param>
/// <param name="second">The other, or null for the mean.</param>
/// <param name="isTapered">Whether the times are weighted by a Hann window.</param>
internal sealed class TimeMoment(
    string name,
    IQuantityOfInterest<FlowSolution> first,
    IQuantityOfInterest<FlowSolution>? second,
    bool isTapered
) : IQuantityOfInterest<FlowSolution>, ISolveWatcher
{
    private readonly ConditionalWeakTable<FlowSolution, double[]> _found = [];
    private readonly ConcurrentDictionary<int, int> _lengths = new();

    public string Name => name;

    public QuantitySpace GetSpace(int level) => first.GetSpace(level);

    public QuantitySpace GetOutputSpace(int level) => first.GetOutputSpace(level);

    public void Prolong(int level, ReadOnlySpan<double> coarse, Span<double> fine) =>
        first.Prolong(level, coarse, fine);

    public void ToOutput(int level, ReadOnlySpan<double> values, Span<double> output) =>
        first.ToOutput(level, values, output);

    public void Evaluate(int level, FlowSolution solution, Span<double> values) =>
        (
            _found.TryGetValue(solution, out double[]? found)
                ? found
                : throw new ArgumentException(
                    $"The quantity '{name}' needs a solution of the solver that it was made from."
                )
        ).CopyTo(values);

    public (Action<FlowSolution> Sample, Action<FlowSolution> End) Watch(int level, IReadOnlyList<double> times)
    {
        if (times.Count < 2)
        {
            throw new ArgumentException($"The quantity '{name}' needs two or more sample times in each solve.");
        }

        int length = _lengths.GetOrAdd(level, Length);
        double[] New() => new double[length];
        var (means, values, otherMeans, others, products) = (New(), New(), New(), New(), New());
        double total = 0;

        // West's update, which loses no digits to a large mean.
        void Sample(FlowSolution flow)
        {
            double weight = Weight(times, flow.SampleTimes.Count - 1);
            double share = weight / (total += weight);
            Read(first, level, flow, values);
            Read(second == first ? null : second, level, flow, others);
            double[] partner = second == first ? values : others;
            for (int i = 0; i < length; i++)
            {
                double change = values[i] - means[i];
                means[i] += share * change;
                otherMeans[i] += share * (partner[i] - otherMeans[i]);
                products[i] += weight * change * (partner[i] - otherMeans[i]);
            }
        }

        return (Sample, flow =>
            _found.Add(flow, second is null ? means : Array.ConvertAll(products, sum => sum / total))
        );
    }

    private void Read(IQuantityOfInterest<FlowSolution>? quantity, int level, FlowSolution flow, double[] values)
    {
        try
        {
            quantity?.Evaluate(level, flow, values);
        }
        catch (ArgumentException cause)
        {
            throw new ArgumentException(
                $"The average '{name}' needs a quantity of one instant, not of a whole series. {cause.Message}",
                cause
            );
        }
    }

    private int Length(int level) =>
        first.GetSpace(level).Length is var length && (second?.GetSpace(level).Length ?? length) == length
            ? length
            : throw new ArgumentException($"The two quantities of '{name}' must have as many values.");

    // A sample stands for the time that is nearer to it than to any other.
    private double Weight(IReadOnlyList<double> times, int sample)
    {
        var (from, to) = (
            (times[Math.Max(sample - 1, 0)] + times[sample]) / 2,
            (times[sample] + times[Math.Min(sample + 1, times.Count - 1)]) / 2
        );
        double place = ((from + to) / 2 - times[0]) / (times[^1] - times[0]);
        return (to - from) * (isTapered ? Math.Pow(double.SinPi(place), 2) : 1);
    }
}
