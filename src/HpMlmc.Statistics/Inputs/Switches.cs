namespace HpMlmc.Statistics;

/// <summary>Finds the inputs that take one of a few values, such as whether a part has failed.</summary>
internal static class Switches
{
    // A value that is rarer than one of so many evenly spread probes may go unnoticed.
    private const int Probes = 4096;
    private const int MostValues = 32;
    private const double CommonShare = 0.1;

    /// <summary>
    /// The least probability of a value that lies next to a common one, or 1 if there is none. The far tail of a count
    /// is reached step by step, and is no more a switch than that of a normal input.
    /// </summary>
    public static double RarestValue(IEnumerable<Marginal> marginals) =>
        marginals.DistinctBy(marginal => marginal.Description).Select(RarestValue).DefaultIfEmpty(1).Min();

    private static double RarestValue(Marginal marginal)
    {
        List<double> shares = [];
        double last = double.NaN;
        for (int probe = 0; probe < Probes && shares.Count <= MostValues; probe++)
        {
            double value = marginal.Quantile((probe + 0.5) / Probes);
            if (value != last)
            {
                shares.Add(0);
            }

            (shares[^1], last) = (shares[^1] + (1.0 / Probes), value);
        }

        return shares
            .Zip(shares.Count <= MostValues ? shares.Skip(1) : [])
            .Where(pair => Math.Max(pair.First, pair.Second) >= CommonShare)
            .Select(pair => Math.Min(pair.First, pair.Second))
            .DefaultIfEmpty(1)
            .Min();
    }
}
