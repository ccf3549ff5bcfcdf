using HpMlmc.Statistics;

namespace HpMlmc.Models;

/// <summary>What a model may draw on for one sample.</summary>
internal readonly record struct SampleSource(InputSample Input, RandomStream Stream, SolveContext Context);
