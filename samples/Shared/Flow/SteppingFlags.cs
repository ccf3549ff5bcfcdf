using System.CommandLine;
using HpMlmc.Galerkin;

namespace HpMlmc.Samples;

/// <summary>The flags --scheme and --precision of a flow sample. They also apply to its subcommands.</summary>
public sealed class SteppingFlags
{
    private const string Fastest = "fastest";

    /// <summary>Makes both flags, which the sample adds to its main command.</summary>
    public SteppingFlags()
    {
        Scheme.Recursive = Precision.Recursive = true;
        Scheme.DefaultValueFactory = null;
    }

    /// <summary>--scheme</summary>
    public Option<string> Scheme { get; } =
        Flag.Choice(
            "--scheme",
            $"The Runge{Symbols.Or("–", "-")}Kutta scheme. The digit is its order. "
                + "The default is rk4, or rk4-long for a steady flow.",
            [.. TimeStepping.Schemes.Select(named => named.Name).Append(Fastest).Select(name => (name, name))]
        );

    /// <summary>--precision</summary>
    public Option<FlowPrecision> Precision { get; } =
        Flag.Choice(
            "--precision",
            "The numbers that the flow is held in. Single is faster, and has about seven digits.",
            ("double", FlowPrecision.Double),
            ("single", FlowPrecision.Single)
        );

    /// <summary>Whether the sample seeks a steady state, which has no error in time.</summary>
    public bool IsSteady { get; init; }

    /// <summary>What the command line chose.</summary>
    public TimeStepping Read(ParseResult flags) =>
        flags.GetValue(Scheme) is not Fastest and var name
            ? new(TimeStepping.Schemes.SingleOrDefault(named => named.Name == name).Scheme, flags.GetValue(Precision))
            : TimeStepping.Fastest(flags.GetValue(Precision), IsSteady);
}
