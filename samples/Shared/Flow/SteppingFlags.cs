using System.CommandLine;
using HpMlmc.Galerkin;

namespace HpMlmc.Samples;

/// <summary>The flags --scheme and --precision of a flow sample. They also apply to its subcommands.</summary>
public sealed class SteppingFlags
{
    private const string Fastest = "fastest";

    /// <summary>Makes both flags, which the sample adds to its main command.</summary>
    /// <param name="fastestByDefault">Whether the defaults are the fastest scheme and single precision.</param>
    public SteppingFlags(bool fastestByDefault = false)
    {
        Scheme.Recursive = Precision.Recursive = true;
        if (fastestByDefault)
        {
            (Scheme.DefaultValueFactory, Precision.DefaultValueFactory) = (_ => Fastest, _ => FlowPrecision.Single);
        }
    }

    /// <summary>--scheme</summary>
    public Option<string> Scheme { get; } =
        Flag.Choice(
            "--scheme",
            "The Runge–Kutta scheme. The digit is its order.",
            [.. TimeStepping.Schemes.Select(named => named.Name).Append(Fastest).Select(name => (name, name))]
        );

    /// <summary>--precision</summary>
    public Option<FlowPrecision> Precision { get; } =
        Flag.Choice(
            "--precision",
            "The numbers that the flow is held in. Single is faster, and has about six digits.",
            ("double", FlowPrecision.Double),
            ("single", FlowPrecision.Single)
        );

    /// <summary>What the command line chose.</summary>
    public TimeStepping Read(ParseResult flags) =>
        flags.GetValue(Scheme) is not Fastest and var name
            ? new(TimeStepping.Schemes.Single(named => named.Name == name).Scheme, flags.GetValue(Precision))
            : TimeStepping.Fastest(flags.GetValue(Precision));
}
