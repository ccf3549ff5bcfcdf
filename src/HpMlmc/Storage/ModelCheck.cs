using System.Reflection;
using System.Text;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Storage;

/// <summary>Tells whether a model with no name is still the one that made the stored samples.</summary>
/// <remarks>Code cannot be compared, since a rebuild changes it too. So where the program has changed, stored samples are solved again.</remarks>
internal static class ModelCheck
{
    private const double MostSecondsOnLevelZero = 60;
    private const double MostSeconds = 1;

    /// <summary>A digest of the model's build, its type or method, and the plain values that it holds.</summary>
    public static string ProgramOf(MlmcModel model)
    {
        var text = new StringBuilder();
        Append(text, model.Implementation, depth: 2);
        return Invariant($"{CheckedFile.Crc32C(Encoding.UTF8.GetBytes(text.ToString())):x8}");
    }

    /// <summary>The first level whose first sample now has other values, or null if those that are cheap to solve all agree.</summary>
    public static int? FirstChangedLevel(Study study, SampleLedger ledger)
    {
        double seconds = 0;
        foreach (SampleStream stream in ledger.Streams.Where(stream => stream.Level < study.LevelCount).DistinctBy(stream => stream.Level))
        {
            if (ledger.Blocks(stream) is not [{ First: { } stored } block, ..])
            {
                continue;
            }

            seconds += block.FastestSeconds;
            if (seconds > (stream.Level == 0 && study.Options.Executor is null ? MostSecondsOnLevelZero : MostSeconds))
            {
                break;
            }

            SampleId sample = stream.Sample(study.Options.Seed, 0);
            try
            {
                if (!stored.Matches(SampleDigest.Of(SampleEvaluator.RunAlone(study.Model, sample).Fine.AsSpan())))
                {
                    return stream.Level;
                }
            }
            catch (Exception cause) when (cause is not SolverUnavailableException)
            {
                throw new SampleFailedException(sample, SampleEvaluator.InputOf(study, stream, 0), cause.Message, cause);
            }
        }

        return null;
    }

    private static void Append(StringBuilder text, object? value, int depth)
    {
        switch (value)
        {
            case null or IConvertible or Uri:
                text.Append(Invariant($"{value};"));
                break;
            case IEnumerable<double> numbers and (Array or List<double>):
                text.Append(Invariant($"{SampleDigest.Of([.. numbers]).Projection};"));
                break;
            case Delegate function:
                text.Append(Invariant($"{function.Method.Module.ModuleVersionId} {function.Method.DeclaringType} {function.Method.Name};"));
                Append(text, function.Target, depth);
                break;
            case not null when depth > 0:
                text.Append(Invariant($"{value.GetType().Module.ModuleVersionId} {value.GetType()};"));
                foreach (FieldInfo field in value.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
                {
                    Append(text, field.GetValue(value), depth - 1);
                }

                break;
        }
    }
}
