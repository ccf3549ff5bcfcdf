namespace HpMlmc.UmBridge.Servers;

/// <summary>Learns how often a load balancer loses a job whose input is sound, as by preemption.</summary>
/// <remarks>The levels are kept apart, since a longer job is lost more often.</remarks>
internal sealed class JobLosses
{
    // Shared among a level's solves, this is about the chance that bad luck alone casts suspicion on any of them.
    private const double FalseAlarm = 1e-3;

    private readonly Dictionary<int, (long Solved, long Lost)> _levels = [];

    /// <summary>Notes an input that was solved in the end, after so many lost jobs.</summary>
    public void AddSolve(int level, int losses)
    {
        lock (_levels)
        {
            (long solved, long lost) = _levels.GetValueOrDefault(level);
            _levels[level] = (solved + 1, lost + losses);
        }
    }

    /// <summary>Whether so many lost jobs in a row are too many for bad luck.</summary>
    public bool AreTooMany(int level, int losses)
    {
        lock (_levels)
        {
            // By Laplace's rule, which starts from one in two.
            (long solved, long lost) = _levels.GetValueOrDefault(level);
            double rate = (lost + 1.0) / (lost + solved + 2);
            return Math.Pow(rate, losses) < FalseAlarm / (solved + 1);
        }
    }
}
