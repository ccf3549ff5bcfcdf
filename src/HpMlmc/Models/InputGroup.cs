namespace HpMlmc.Models;

/// <summary>Inputs that share one pair of Sobol′ indices.</summary>
internal sealed record InputGroup(string Name, IReadOnlyList<string> Inputs)
{
    public override string ToString() =>
        Inputs is [var only] && only == Name ? Name : $"{Name} ({string.Join(", ", Inputs)})";
}
