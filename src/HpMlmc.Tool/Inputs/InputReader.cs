using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tool.Inputs;

/// <summary>Reads the table of inputs, each of which is a number or a vector.</summary>
internal static class InputReader
{
    private static readonly Dictionary<string, Action<RandomInputs, string, Section>> Kinds = new(
        Laws.Names.Select(name =>
            KeyValuePair.Create<string, Action<RandomInputs, string, Section>>(name, AddIndependent)
        )
    )
    {
        ["vector"] = (inputs, name, law) => inputs.Add(name, Marginals(law)),
        ["copula"] = (inputs, name, law) => inputs.Add(name, Copula(law)),
        ["multinormal"] = (inputs, name, law) => inputs.Add(name, Normals(law)),
        ["normal_field"] = (inputs, name, law) => inputs.Add(name, FieldReader.Normal(law)),
        ["lognormal_field"] = (inputs, name, law) => inputs.Add(name, FieldReader.LogNormal(law)),
    };

    public static RandomInputs Read(Section table)
    {
        var inputs = new RandomInputs();
        foreach (var input in table.Entries)
        {
            if (input.Value is not Section law)
            {
                throw input.Slip(
                    $"The input '{input.Key}' needs a law, as in {{ law = \"normal\", mean = 10, deviation = 1 }}. "
                        + (table.Meaning(input.Key) ?? "A fixed value goes into [settings].")
                );
            }

            input.Blame(() =>
            {
                law.Need(Laws.Key).Choice(Kinds)(inputs, input.Key, law);
                return inputs;
            });
            law.RefuseOthers();
        }

        return inputs.Dimension > 0 ? inputs : throw table.Slip("There must be at least one input.");
    }

    private static void AddIndependent(RandomInputs inputs, string name, Section table)
    {
        var law = Laws.Read(table);
        if (table["count"] is { } count)
        {
            inputs.Add(name, law, count.Count());
        }
        else
        {
            inputs.Add(name, law);
        }
    }

    private static IUnivariateDistribution[] Marginals(Section law) =>
        law.Need("entries").List(entry => entry.Blame(() => entry.Table(Laws.Read)));

    private static GaussianCopula Copula(Section law)
    {
        var marginals = Marginals(law);
        var correlation = law.Need("rank_correlation", "correlation");
        double[,] matrix = correlation.Matrix(marginals.Length);
        return correlation.Blame(() =>
            correlation.Key == "correlation" ? GaussianCopula.FromPearson(marginals, matrix) : new(marginals, matrix)
        );
    }

    private static CorrelatedNormals Normals(Section law)
    {
        double[] means = law.Need("mean").Numbers();
        var covariance = law.Need("covariance");
        return covariance.Blame(() => new CorrelatedNormals(means, covariance.Matrix(means.Length)));
    }
}
