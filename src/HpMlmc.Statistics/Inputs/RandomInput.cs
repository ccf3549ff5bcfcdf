namespace HpMlmc.Statistics;

/// <summary>One named input: a marginal for each of its values, and the correlation that then mixes them, if any.</summary>
internal sealed record RandomInput(string Name, Marginal[] Marginals, bool IsVector, CorrelatedNormals? Correlation = null)
{
    /// <summary>Run directories hold this text, so it must not change.</summary>
    public string Describe()
    {
        string first = Marginals[0].Description;
        string law = Correlation?.Describe()
            ?? (!IsVector ? first
                : Array.TrueForAll(Marginals, marginal => marginal.Description == first) ? $"{Marginals.Length} x {first}"
                : $"[{string.Join(", ", Marginals.Select(marginal => marginal.Description))}]");
        return $"{Name} ~ {NumberText.Abridge(law)}";
    }

    /// <summary>Turns this input's uniforms into its values, in place.</summary>
    public void Transform(Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Marginals[i].Quantile(values[i]);
        }

        Correlation?.Correlate(values);
    }
}
