using System.Text.Json.Nodes;
using HpMlmc.Tool.Quantities;
using HpMlmc.UmBridge;

namespace HpMlmc.Tool.Solvers;

/// <summary>Reads the table [server], and connects to it.</summary>
internal static class ServerReader
{
    public static async Task<StudySolver> ConnectAsync(Entry place, SolverTables study)
    {
        Level[] served = [.. study.Levels.Where(level => !level.IsFormula)];
        Array.ForEach(study.Levels, CheckKeys);
        var options = place.Table(table => Options(table, served));
        UmBridgeSolver server;
        try
        {
            server = await UmBridgeSolver.ConnectAsync(options);
        }
        catch (ArgumentException fault)
        {
            throw place.Slip(Entry.Reason(fault));
        }

        Source<double[]> ReadSource(Section table) => SourceReader.OfServer(table, server);
        var quantities = QuantityReader.Read(study.Quantities, ReadSource, [.. study.Inputs]);
        Recipe<double[]> RecipeOf(Level level) =>
            LevelRecipe.Read(level, quantities, ReadSource, level.Settings.Where(IsPlain), study.Inputs);
        Recipe<double[]>[] recipes = [.. study.Levels.Select(RecipeOf)];
        return StudySolver.Of(new ServerSolver(server, served, recipes, study), quantities, recipes, (_, _) => null);
    }

    private static bool IsPlain(Entry entry) =>
        entry.Value is List<Entry> list ? list.TrueForAll(IsPlain) : entry.Value is not Section;

    // Only the server knows which settings it uses, so one that looks misspelt cannot be refused.
    private static void CheckKeys(Level level)
    {
        foreach (var entry in level.Table.Others)
        {
            if (ProgramLevelReader.RunKeys.Contains(entry.Key))
            {
                throw entry.Slip($"'{entry.Key}' is for a [program], and does not apply to a server.");
            }

            if (level.Table.Meaning(entry.Key) is { } meaning)
            {
                entry.Warn($"'{entry.Key}' is no key of a level, so it is sent to the server. {meaning}");
            }
        }
    }

    private static UmBridgeOptions Options(Section table, Level[] levels)
    {
        var urls = table.Need("url").OneOrMany(Url) is [_, ..] given
            ? given
            : throw table.Need("url").Not("an address");
        var usual = new UmBridgeOptions
        {
            Url = urls[0],
            Model = table.Need("model").Text(),
            LevelCount = levels.Length,
        };
        return usual with
        {
            MoreUrls = urls[1..],
            Config = level => Json(levels[level].Settings, into: usual.Config(level)),
            Headers = (table["headers_from"]?.Table().Entries ?? []).ToDictionary(header => header.Key, Secret),
            MaxConcurrency = table["max_concurrency"]?.Count() ?? usual.MaxConcurrency,
            Timeout = table["timeout"]?.Time() ?? usual.Timeout,
            MaxOutage = table["max_outage"]?.Time() ?? usual.MaxOutage,
            Retries = table["retries"]?.Count(0) ?? usual.Retries,
        };
    }

    // An address may hold a password, so it is not quoted.
    private static Uri Url(Entry entry) =>
        Uri.TryCreate(entry.Text(), UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? url
            : throw entry.Slip("'url' must be an address such as \"http://localhost:4242\".");

    // A study file is shared and kept, so it names the variable and does not hold the secret.
    private static string Secret(Entry header) =>
        Environment.GetEnvironmentVariable(header.Text())
        ?? throw header.Slip($"'{header.Key}' must name an environment variable that is set to the header's value.");

    private static JsonObject Json(IEnumerable<Entry> entries, JsonObject into)
    {
        foreach (var entry in entries)
        {
            into[entry.Key] = Json(entry);
        }

        return into;
    }

    private static JsonNode? Json(Entry entry) =>
        entry.Value switch
        {
            long whole => whole,
            bool truth => truth,
            string text => text,
            List<Entry> list => new JsonArray([.. list.Select(Json)]),
            Section table => Json(table.Entries, into: []),
            _ => entry.Number(),
        };
}
