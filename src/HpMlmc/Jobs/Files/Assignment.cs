using System.Text.Json.Serialization;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Jobs.Files;

/// <summary>What the tasks of one array are to compute.</summary>
/// <param name="RunId">Marks the tasks' results.</param>
/// <param name="Identity">The study, which a worker compares with its own.</param>
/// <param name="Cores">The cores of each task.</param>
/// <param name="Tasks">The samples of each task.</param>
/// <param name="SkipsLeft">How many more failed samples the run may leave out, if that is known.</param>
/// <param name="Check">How a task checks its model, or null if it does not.</param>
/// <param name="Frozen">What the run's plans have frozen.</param>
internal sealed record Assignment(
    string RunId,
    RunIdentity Identity,
    int Cores,
    SampleRange[][] Tasks,
    long? SkipsLeft = null,
    TaskCheck? Check = null,
    Frozen? Frozen = null
);

/// <summary>A failure that trying again would not mend.</summary>
/// <param name="Sample">The sample, or null if the task failed as a whole.</param>
/// <param name="Reason">What went wrong.</param>
internal sealed record TaskFailure(SampleId? Sample, string Reason);

/// <summary>The JSON of assignments and failures. Its names are part of the format.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    IgnoreReadOnlyProperties = true,
    Converters = [typeof(StreamCode.Json)]
)]
[JsonSerializable(typeof(Assignment))]
[JsonSerializable(typeof(TaskFailure))]
internal sealed partial class JobJson : JsonSerializerContext;
