namespace HpMlmc.Statistics;

/// <summary>
/// One named input: a marginal for each of its values, and the dependence that then mixes them, if any.
/// </summary>
internal sealed record RandomInput(string Name, Marginal[] Marginals, bool IsVector, IDependence? Dependence = null)
{
    /// <inheritdoc cref="IDependence.LeadingCount"/>
    public int LeadingCount => Dependence?.LeadingCount ?? Marginals.Length;

    /// <summary>Run directories hold this text, so it must not change.</summary>
    public string Describe()
    {
        string first = Marginals[0].Description;
        string law = Dependence?.Describe()
            ?? (
                !IsVector ? first
                : Array.TrueForAll(Marginals, marginal => marginal.Description == first)
                    ? $"{Marginals.Length} x {first}"
                : $"[{string.Join(", ", Marginals.Select(marginal => marginal.Description))}]"
            );
        return $"{Name} ~ {NumberText.Abridge(law)}";
    }

    /// <summary>Turns this input's uniforms into its values, in place.</summary>
    public void Transform(Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Marginals[i].Quantile(values[i]);
        }

        Dependence?.Correlate(values);
        for (int i = 0; Dependence is not null && i < values.Length; i++)
        {
            values[i] = Dependence.Entry(i, values[i]);
        }
    }
}
