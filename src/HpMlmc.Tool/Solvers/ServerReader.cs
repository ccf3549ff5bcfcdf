using System.Text.Json.Nodes;
using HpMlmc.Statistics;
using HpMlmc.Tool.Quantities;
using HpMlmc.UmBridge;

namespace HpMlmc.Tool.Solvers;

/// <summary>Reads the table [server], and connects to it.</summary>
internal static class ServerReader
{
    public static async Task<StudySolver> ConnectAsync(Entry place, SolverTables study)
    {
        var options = place.Table(table => Options(table, study.Levels));
        UmBridgeSolver server;
        try
        {
            server = await UmBridgeSolver.ConnectAsync(options);
        }
        catch (ArgumentException fault)
        {
            throw place.Slip(Entry.Reason(fault));
        }

        var quantities = QuantityReader.Read(
            study.Quantities,
            table => SourceReader.OfServer(table, server),
            [.. study.Inputs]
        );
        Recipe<double[]> RecipeOf(Level level) =>
            new(
                quantities.Select(quantity => (quantity, quantity.Source)),
                level
                    .Settings.Where(entry => entry.Value is not Section)
                    .ToDictionary(entry => entry.Key, Settings.ValueOf),
                study.Inputs
            );
        var solver = new ServerSolver(server, [.. study.Levels.Select(RecipeOf)], study);
        return StudySolver.Of(solver, quantities, preview: (_, _) => null);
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
            Config = levels.Any(level => level.Settings.Any()) ? level => Json(levels[level].Settings) : usual.Config,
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

    private static JsonObject Json(IEnumerable<Entry> entries) =>
        new(entries.Select(entry => KeyValuePair.Create(entry.Key, Json(entry))));

    private static JsonNode? Json(Entry entry) =>
        entry.Value switch
        {
            long whole => whole,
            bool truth => truth,
            string text => text,
            List<Entry> list => new JsonArray([.. list.Select(Json)]),
            Section table => Json(table.Entries),
            _ => entry.Number(),
        };

    private sealed class ServerSolver(UmBridgeSolver server, Recipe<double[]>[] recipes, SolverTables study)
        : IAsyncLevelSolver<Readings>
    {
        public int LevelCount => server.LevelCount;

        public int? MaxConcurrency => server.MaxConcurrency;

        public string WorkUnit => study.WorkUnit ?? ((ILevelSolver<double[]>)server).WorkUnit;

        public double? BiasDecay => study.BiasDecay;

        public LevelInfo Describe(int level) => server.Describe(level);

        public async Task<Readings> SolveAsync(int level, InputSample input, SolveContext context)
        {
            double[] output = await server.SolveAsync(level, input, context);
            if (study.Levels[level].Work is { } work)
            {
                context.ReportWork(work);
            }

            return recipes[level].Apply(output, input);
        }
    }
}
