namespace HpMlmc.Statistics;

/// <summary>A value of a discrete input that a few hundred random points might miss.</summary>
/// <param name="Input">The input.</param>
/// <param name="Low">The least of its scores.</param>
/// <param name="High">The greatest.</param>
/// <param name="Mass">Its probability.</param>
/// <param name="Score">Its median score.</param>
internal sealed record RareValue(int Input, double Low, double High, double Mass, double Score)
{
    // A value is rare if its probability lies between these. So many of the likeliest count.
    private const double MostMass = 0.05;
    private const double LeastMass = 1e-7;
    private const int MostValues = 64;

    /// <summary>Whether there are other values on both sides.</summary>
    public bool IsInner => double.IsFinite(High - Low);

    public static RareValue[] Of(IEnumerable<ScoreTable> laws) =>
        [
            .. (
                from law in laws.Index()
                from atom in law.Item.Atoms().Zip(law.Item.Values)
                where atom.First.Mass is < MostMass and > LeastMass
                orderby atom.First.Mass descending
                select new RareValue(
                    law.Index,
                    atom.First.Low,
                    atom.First.High,
                    atom.First.Mass,
                    law.Item.ScoreOf(atom.Second)
                )
            ).Take(MostValues),
        ];

    public bool Holds(double[] scores) => scores[Input] > Low && scores[Input] < High;

    /// <summary>A law with this input moved to the value. Six in seven of its points or more have it.</summary>
    public NormalPart On(NormalPart part)
    {
        var moved = part with { Mean = [.. part.Mean], Scale = [.. part.Scale] };
        (moved.Mean[Input], moved.Scale[Input]) = (Score, Math.Min(Score - Low, High - Score) / 1.5);
        return moved;
    }
}
