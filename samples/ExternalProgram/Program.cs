using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using HpMlmc;
using HpMlmc.External;
using HpMlmc.Samples;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

const int LevelCount = 16;

// A year is as good as no limit, and a TimeSpan holds it.
const double MostSeconds = 365 * 24 * 3600;

var path = Flag.Create(
    "--program",
    "The solver. It is called as PATH LEVEL A Z, and prints the value on its last line. [default: elliptic.sh]",
    "the path of a program",
    (string text, out string? value) => !string.IsNullOrWhiteSpace(value = text)
);
var seconds = Flag.Positive("--solve-seconds", "The longest that one solve may take.", 3600);
var mostSkipped = Flag.Integer("--max-skipped", "How many failed samples may be left out.", 0, int.MaxValue, 0);
var toSkip = Flag.Create<SampleId[]?>(
    "--skip",
    "Samples to leave out unsolved, as an error has named them.",
    "LEVEL:SAMPLE, then :REPLICATE, :fit, :placed or :survey, then :alone or :withLEVEL, then :seriesNUMBER, as the "
        + "error says, joined by commas",
    TryParseSamples
);

var command = new EstimateCommand(
    "Estimates the integral of the solution of a random elliptic equation, with a program as the solver.",
    defaultTolerance: 0.1,
    Create
)
{
    path,
    seconds,
    mostSkipped,
    toSkip,
};
return await command.RunAsync(args);

Experiment Create(ParseResult flags)
{
    string script = flags.GetValue(path) ?? Path.Combine(AppContext.BaseDirectory, "elliptic.sh");
    var program = new ExternalProgram(script, "{{ level }}", "{{ a }}", "{{ z }}")
    {
        Levels =
        [
            .. Enumerable
                .Range(0, LevelCount)
                .Select(level => 2 << level)
                .Select(cells => new ProgramLevel
                {
                    Description = $"{cells} cells",
                    MeshSize = 1.0 / cells,
                    Work = cells,
                }),
        ],
        WorkUnit = "cells",
    };
    var inputs = new RandomInputs { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, 1) } };
    var limit = TimeSpan.FromSeconds(Math.Min(flags.GetValue(seconds), MostSeconds));
    return new Experiment("elliptic problem", program.Model(inputs, output => output.Number(), "integral"))
    {
        Configure = options =>
            options with
            {
                MaxSolveTime = _ => limit,
                MaxSkippedSamples = flags.GetValue(mostSkipped),
                SamplesToSkip =
                [
                    .. (flags.GetValue(toSkip) ?? []).Select(sample => sample with { Seed = options.Seed }),
                ],
            },
    };
}

static bool TryParseSamples(string text, out SampleId[]? samples)
{
    static SampleId Parse(Match id)
    {
        int Number(string part) => int.Parse(id.Groups[part].ValueSpan, CultureInfo.InvariantCulture);

        return new()
        {
            Level = Number("level"),
            Index = Number("sample"),
            Replicate = id.Groups["replicate"].Success ? Number("replicate") : null,
            IsFitPoint = id.Groups["fit"].Success || id.Groups["design"].Value == "placed",
            Design = id.Groups["design"].Success ? id.Groups["design"].Value : null,
            Series = id.Groups["series"].Success ? Number("series") : 0,
            CoarseLevel = id.Groups["coarse"].Success ? Number("coarse") : null,
            IsUnpaired = id.Groups["alone"].Success,
        };
    }

    const string Form =
        "^(?<level>[0-9]{1,9}):(?<sample>[0-9]{1,9})(:(?<replicate>[0-9]{1,9})|(?<fit>:fit)|:(?<design>placed|survey))?"
        + "((?<alone>:alone)|:with(?<coarse>[0-9]{1,9}))?(:series(?<series>[0-9]{1,9}))?$";
    Match[] ids = [.. text.Split(',', StringSplitOptions.TrimEntries).Select(id => Regex.Match(id, Form))];
    samples = ids.All(id => id.Success) ? [.. ids.Select(Parse)] : null;
    return samples is not null;
}
