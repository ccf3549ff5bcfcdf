namespace HpMlmc.Galerkin.Stepping;

/// <summary>
/// Each element's two sums, as <see cref="StepLimits.Step"/> takes them, for steps that differ by element.
/// </summary>
internal abstract class ElementSums(Mesh mesh)
{
    private readonly double[] _convective = new double[mesh.ElementCount];
    private readonly double[] _viscous = new double[mesh.ElementCount];

    /// <summary>Whether any sum was noted since this was last cleared.</summary>
    protected bool HaveChanged { get; set; }

    public void Note(int element, double convective, double viscous) =>
        (_convective[element], _viscous[element], HaveChanged) = (convective, viscous, true);

    protected double Convective(int element) => _convective[element];

    // A thin neighbour's steep gradient enters the flux on the common face.
    protected double Viscous(int element)
    {
        var (own, largest) = (_viscous[element], _viscous[element]);
        for (int side = 0; side < 4; side++)
        {
            int neighbour = mesh.Link(element, side).Element;
            largest = neighbour >= 0 && _viscous[neighbour] > largest ? _viscous[neighbour] : largest;
        }

        return Math.Sqrt(own * largest);
    }
}
