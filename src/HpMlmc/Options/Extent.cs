namespace HpMlmc.Options;

/// <summary>How many samples of one design a group has, or may come to have.</summary>
/// <param name="Points">The points of each sequence. A forecast may need more than a long holds.</param>
/// <param name="Copies">The independent randomisations of that sequence.</param>
internal readonly record struct Extent(double Points, int Copies = 1)
{
    public double Total => Copies * Points;

    public Extent AtLeast(Extent other) => new(Math.Max(Points, other.Points), Math.Max(Copies, other.Copies));
}
