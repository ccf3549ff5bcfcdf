using System.Text.RegularExpressions;

namespace HpMlmc.Tool.Toml;

/// <summary>Finds the word that was meant.</summary>
internal static class Spelling
{
    // Up to one letter in so many may be wrong.
    private const int LettersPerSlip = 3;

    // What other programs call the same thing.
    private static readonly Dictionary<string, string[]> OtherNames = new()
    {
        ["law"] = ["distribution", "dist", "type", "kind"],
        ["normal"] = ["gauss", "gaussian"],
        ["mean"] = ["mu", "average"],
        ["deviation"] = ["sigma", "sd", "std", "stddev", "stdev", "standarddeviation"],
        ["cov"] = ["cv"],
        ["lower"] = ["min", "minimum", "low", "lowerbound"],
        ["upper"] = ["max", "maximum", "high", "upperbound"],
        ["tolerance"] = ["tol", "accuracy", "error"],
        ["statistics"] = ["stats"],
        ["above"] = ["exceed", "exceeds", "over"],
        ["below"] = ["under"],
        ["quantile"] = ["percentile"],
        ["inputs"] = ["variables", "parameters"],
        ["quantities"] = ["quantity", "outputs", "output", "responses"],
        ["program"] = ["solver"],
        ["command"] = ["cmd", "executable"],
        ["work"] = ["cost"],
        ["mc"] = ["montecarlo"],
        ["qmc"] = ["quasimontecarlo"],
    };

    /// <summary>The right word that a wrong one comes nearest to, or null if none is near.</summary>
    public static string? Nearest(string wrong, IEnumerable<string> right) =>
        right.Where(word => IsNear(wrong, word)).MinBy(word => Distance(Plain(wrong), Plain(word)));

    /// <summary>A sentence with the nearest right word, or else with all of them.</summary>
    public static string Advice(string wrong, IReadOnlyCollection<string> right) =>
        Nearest(wrong, right) is { } meant ? $"Did you mean '{meant}'?" : $"There are: {string.Join(", ", right)}.";

    private static bool IsNear(string wrong, string word)
    {
        (string typed, string meant) = (Plain(wrong), Plain(word));
        int allowed = Math.Max(1, meant.Length / LettersPerSlip);
        return OtherNames.GetValueOrDefault(word, []).Contains(typed)
            || (Math.Abs(typed.Length - meant.Length) <= allowed && Distance(typed, meant) <= allowed);
    }

    private static string Plain(string word) => Regex.Replace(word.ToLowerInvariant(), "[-_ ]", "");

    /// <summary>How many letters must be added, dropped, changed or swapped with their neighbour.</summary>
    private static int Distance(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                int changed = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                bool isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                int swapped = isSwap ? cost[i - 2, j - 2] + 1 : changed;
                cost[i, j] = Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, Math.Min(changed, swapped));
            }
        }

        return cost[a.Length, b.Length];
    }
}
