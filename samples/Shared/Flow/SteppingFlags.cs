using System.CommandLine;
using HpMlmc.Galerkin;

namespace HpMlmc.Samples;

/// <summary>The flags --scheme, --precision and --adapt of a flow sample. They also apply to its subcommands.</summary>
public sealed class SteppingFlags
{
    private const string Fastest = "fastest";

    /// <summary>Makes the flags, which the sample adds to its main command.</summary>
    public SteppingFlags()
    {
        Scheme.Recursive = Precision.Recursive = Adapt.Recursive = true;
        Scheme.DefaultValueFactory = null;
    }

    /// <summary>--scheme</summary>
    public Option<string> Scheme { get; } =
        Flag.Choice(
            "--scheme",
            $"The Runge{Symbols.Or("–", "-")}Kutta scheme. The digit is its order. "
                + "The default is rk4, or rk4-long for a steady flow and multirate for the cylinder.",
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

    /// <summary>--adapt</summary>
    public Option<bool> Adapt { get; } =
        new("--adapt")
        {
            Description =
                "Give each element the degree that pilot solves call for, and take multirate or implicit steps.",
        };

    /// <summary>Whether the sample's errors are so large that those of the multirate scheme do not show.</summary>
    public bool SuitsMultirate { get; init; }

    /// <summary>Whether it then takes that scheme without --adapt too.</summary>
    public bool IsMultirateByDefault { get; init; }

    /// <summary>Whether the sample seeks a steady state, which has no error in time.</summary>
    public bool IsSteady { get; init; }

    /// <summary>What the command line chose.</summary>
    public TimeStepping Read(ParseResult flags)
    {
        var (name, precision, adapts) = (flags.GetValue(Scheme), flags.GetValue(Precision), flags.GetValue(Adapt));
        var stepping =
            name is null or Fastest && (adapts || IsMultirateByDefault) && SuitsMultirate
                ? new(RungeKuttaScheme.Multirate, precision)
            : name is Fastest ? TimeStepping.Fastest(precision, IsSteady)
            : new(TimeStepping.Schemes.SingleOrDefault(named => named.Name == name).Scheme, precision);
        string? directory =
            flags.CommandResult.Command is EstimateCommand ? flags.GetValue<string?>(RunFlags.Out) : null;
        return stepping with { Adaptation = adapts ? new() { Directory = directory } : null };
    }
}
