using HpMlmc.External.Templates;
using HpMlmc.Statistics;
using Scriban.Runtime;

namespace HpMlmc.External.Setup;

/// <summary>What the templates of one solve may name.</summary>
internal sealed class TemplateValues(
    IEnumerable<KeyValuePair<string, object>> settings,
    InputSample input,
    params (string Name, object Value)[] facts
) : StrictContext(Collect(settings, input, facts))
{
    private static OrderedDictionary<string, object> Collect(
        IEnumerable<KeyValuePair<string, object>> settings,
        InputSample input,
        (string Name, object Value)[] facts
    )
    {
        OrderedDictionary<string, object> all = new(settings);
        foreach (string name in input.Names)
        {
            var values = input.Vector(name);
            if (!all.TryAdd(name, values.Length == 1 ? values[0] : new ScriptArray(values.ToArray())))
            {
                throw new SolverUnavailableException($"'{name}' names both an input and a setting. Rename one.");
            }
        }

        // The user's own names come first.
        foreach ((string name, object value) in facts)
        {
            all.TryAdd(name, value);
        }

        return all;
    }
}
