using HpMlmc.Statistics;

namespace HpMlmc.External.Templates;

/// <summary>The relative error that fixed fields give a level's numbers. It is needed before the first solve.</summary>
internal static class FieldRounding
{
    // Enough to meet the signs and the sizes that most samples have.
    private const int MostTrials = 64;

    // A long random field shows as much in fewer samples.
    private const int MostValuesTried = 100_000;

    /// <summary>
    /// The largest loss among some samples, which are the same in every process. Where the inputs are not known it is
    /// the most that the fields can lose, which for 8 columns is 10⁵ times that of a number near 1.
    /// </summary>
    /// <param name="templates">The level's templates, in the order in which they are filled.</param>
    /// <param name="inputs">The inputs, if they are known.</param>
    /// <param name="valuesOf">What the templates may name for a sample.</param>
    public static double Of(TextTemplate[] templates, RandomInputs? inputs, Func<InputSample, StrictContext> valuesOf)
    {
        double bound = templates.Select(template => template.MostLoss).DefaultIfEmpty().Max();
        if (bound == 0 || inputs is null)
        {
            return bound;
        }

        double Trial(int index)
        {
            var values = valuesOf(inputs.Draw(seed: 0, level: 0, index));
            Array.ForEach(templates, template => template.Fill(values));
            return values.Writer.Loss;
        }

        try
        {
            int trials = Math.Clamp(MostValuesTried / Math.Max(1, inputs.Dimension), 1, MostTrials);
            return Enumerable.Range(0, trials).Max(Trial);
        }
        catch (SolverUnavailableException)
        {
            // The solve that meets this fault reports it.
            return bound;
        }
    }
}
