namespace HpMlmc.Reporting.Tests;

/// <summary>A row of cells, twice as many on each level, with a function of level, centre and solution.</summary>
internal sealed class GrowingField(Func<int, double, double, double> value, int coarsest = 2)
    : IQuantityOfInterest<double>
{
    public string Name => "field";

    public QuantitySpace GetSpace(int level)
    {
        int count = coarsest << level;
        double[] centres = [.. Enumerable.Range(0, count).Select(i => (i + 0.5) / count)];
        return QuantitySpace.Field(centres, new double[count], [.. centres.Select(_ => 1.0 / count)]);
    }

    public void Evaluate(int level, double solution, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = value(level, (i + 0.5) / values.Length, solution);
        }
    }

    public void Prolong(int level, ReadOnlySpan<double> coarse, Span<double> fine)
    {
        for (int i = 0; i < fine.Length; i++)
        {
            fine[i] = coarse[i / 2];
        }
    }
}
