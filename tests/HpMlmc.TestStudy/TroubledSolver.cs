using System.Diagnostics;
using HpMlmc.Statistics;
using HpMlmc.TestSupport;

namespace HpMlmc.TestStudy;

/// <summary>
/// The elliptic problem, with the troubles that the settings ask for on samples named as LEVEL:INDEX.
/// </summary>
internal sealed class TroubledSolver(IReadOnlyDictionary<string, string> settings) : ILevelSolver<double>
{
    private readonly string _factor = settings.TryGetValue("factor", out string path) ? File.ReadAllText(path) : "1";

    public int LevelCount => 3;

    // On so many cores, even a short solve is too costly to repeat.
    public LevelInfo Describe(int level) =>
        settings.TryGetValue("costly", out string path)
            ? new() { Cores = 1_000_000, Revision = File.ReadAllText(path) }
            : new();

    public double Solve(int level, InputSample input, SolveContext context)
    {
        string sample = $"{context.Sample?.Level}:{context.Sample?.Index}";
        bool Has(string trouble) => settings.GetValueOrDefault(trouble, "").Split(',').Contains(sample);

        if (Has("die"))
        {
            Console.Error.WriteLine($"The solver goes down on {sample}.");
            Process.GetCurrentProcess().Kill();
        }

        // A gate makes one sample wait until the test, or another sample, has opened it.
        if (Has("wait"))
        {
            File.WriteAllText(settings["gate"] + ".reached", "");
            Await(settings["gate"], context);
        }

        if (Has("fail"))
        {
            if (settings.TryGetValue("gate", out string gate))
            {
                Await(gate + ".reached", context);
            }

            throw new InvalidOperationException("no grid");
        }

        if (settings.ContainsKey("costly"))
        {
            Thread.Sleep(50);
        }

        context.ReportWork(EllipticProblem.Work(level));
        return int.Parse(_factor) * EllipticProblem.Solve(level, input["a"], input["z"]);
    }

    private static void Await(string file, SolveContext context)
    {
        while (!File.Exists(file))
        {
            Task.Delay(50, context.CancellationToken).Wait();
        }
    }
}
