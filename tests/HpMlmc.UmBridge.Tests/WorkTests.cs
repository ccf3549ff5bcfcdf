using HpMlmc.UmBridge.Servers;

namespace HpMlmc.UmBridge.Tests;

/// <summary>The work that is charged, against what the server itself knows.</summary>
public class WorkTests
{
    private const int Concurrency = 8;

    [TestCase(1)]
    [TestCase(Concurrency)]
    public async Task NeitherQueueingNorAnOutageIsWork(int workers)
    {
        using var server = new ModelServer(workers);
        server.Replies["Evaluate"] = count =>
        {
            _ = count == 20 ? server.StopDuringAsync(Task.Delay(1000)) : null;
            return null;
        };
        using var solver = await UmBridgeSolver.ConnectAsync(server.Options with { MaxConcurrency = Concurrency });
        server.Intercept = async (endpoint, _) =>
        {
            await Task.Delay(endpoint == "Evaluate" ? 40 : 0);
            return null;
        };
        var study = new MlmcOptions { Tolerance = 50, WarmUp = [30, 5, 3] };
        var result = await Mlmc.EstimateAsync(Problems.Inputs, solver, solver.Output("Q", index: 1), study);

        // Counting the queue would give about 8, and taking the parallel server for a serial one about 1/8.
        Assert.That(result.TotalWork / server.Busy.TotalSeconds, Is.InRange(0.4, 2.5));
    }

    // Solves take 1, 4 and 16 s on three levels, each within the given share of that.
    [Test]
    public void EachLevelIsChargedItsSolveTimeInASimulatedQueue(
        [Values(1, 2, 4, Concurrency)] int workers,
        [Values(0, 0.3)] double scatter
    )
    {
        var (meter, random, now) = (new WorkMeter(Concurrency), new Random(1), TimeSpan.Zero);
        var (freeAt, inFlight) = (new TimeSpan[workers], new PriorityQueue<Flight, TimeSpan>());
        List<(Flight Flight, TimeSpan Solve)> all = [];
        void Land()
        {
            inFlight.TryDequeue(out var flight, out var end);
            (now, flight.Solution) = (end > now ? end : now, []);
            meter.End(flight, now);
        }

        // Samples come finest first, and each is a coarse solve and a fine one.
        foreach (
            int level in Enumerable
                .Repeat<int[]>([1, 2], 20)
                .Concat(Enumerable.Repeat<int[]>([0, 1], 60))
                .Concat(Enumerable.Repeat<int[]>([0], 200))
                .SelectMany(sample => sample)
        )
        {
            while (inFlight.Count == Concurrency)
            {
                Land();
            }

            bool timed = meter.ShouldTime(level);
            while (timed && inFlight.Count > 0)
            {
                Land();
            }

            var solve = TimeSpan.FromSeconds(Math.Pow(4, level) * (1 + (scatter * ((2 * random.NextDouble()) - 1))));
            int worker = Array.IndexOf(freeAt, freeAt.Min());
            freeAt[worker] = (freeAt[worker] > now ? freeAt[worker] : now) + solve;
            all.Add((meter.Start(level, now, timed), solve));
            inFlight.Enqueue(all[^1].Flight, freeAt[worker]);
            now += timed ? WorkMeter.HeadStart : TimeSpan.Zero;
        }

        while (inFlight.Count > 0)
        {
            Land();
        }

        var ratios = all.GroupBy(entry => entry.Flight.Level)
            .Select(level =>
                level.Sum(entry => entry.Flight.Work.TotalSeconds) / level.Sum(entry => entry.Solve.TotalSeconds)
            );
        Assert.That(ratios.ToArray(), Has.Length.EqualTo(3).And.All.EqualTo(1).Within(0.05 + scatter));
    }
}
