using System.Text.Json;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Statistics;

namespace HpMlmc.Storage;

/// <summary>What a stored run is, and each plan that it has made.</summary>
/// <param name="RunId">Marks the run's other files, so that those of another run are not taken for them.</param>
/// <param name="Identity">What must not change while samples are reused.</param>
/// <param name="History">The plans. All but the last are carried out.</param>
/// <param name="Revisions">Each level's revision that its samples are known to agree with, or null.</param>
/// <param name="ModelChanged">Whether the user has accepted that the samples come from different models.</param>
/// <param name="Launch">The digest of the build and command that the samples agree with, or null.</param>
/// <param name="BiasShare">The BiasShare that the latest plan was made with, or null in format 1.</param>
/// <param name="StatedWork">The WorkPerLevel that the latest plan was made with, or null if it had none.</param>
/// <param name="Inputs">
/// The inputs' laws, so that another study can draw on the solves. Formats 1 and 2 have none.
/// </param>
/// <param name="Earlier">The paths of the earlier solves that the run began with.</param>
/// <param name="Units">The inputs' names and lengths, where there are too many or too few to store their laws.</param>
internal sealed record RunManifest(
    string RunId,
    RunIdentity Identity,
    IReadOnlyList<PlannedIteration> History,
    IReadOnlyList<string?>? Revisions = null,
    bool ModelChanged = false,
    string? Launch = null,
    double? BiasShare = null,
    IReadOnlyList<double>? StatedWork = null,
    InputMap? Inputs = null,
    IReadOnlyList<string>? Earlier = null,
    IReadOnlyList<InputUnit>? Units = null
)
{
    private const string Kind = "plan";

    /// <summary>Reads the plan or its copy, whichever is sound, this run's, and the later.</summary>
    /// <exception cref="MlmcException">
    /// Neither can be read, one is of a newer format, or it is not known which is this run's.
    /// </exception>
    public static RunManifest Read(RunFolder folder) =>
        (TryRead(folder.Plan), TryRead(folder.PlanCopy)) switch
        {
            (null, var copy) => copy ?? Read(folder.Plan),
            (var plan, null) => plan,
            var (plan, copy) when plan.RunId != copy.RunId => OwnerOfSamples(folder, [plan, copy]),
            var (plan, copy) => copy.IsLaterThan(plan) ? copy : plan,
        };

    public Frozen Frozen() => History.Aggregate(Options.Frozen.Nothing, (all, plan) => all.And(plan.Frozen));

    /// <summary>Stores both copies. Nothing runs in between, so either one covers every stored sample.</summary>
    public void Write(RunFolder folder)
    {
        Write(folder.Plan);
        Write(folder.PlanCopy);
    }

    /// <summary>Writes anew each copy that is lost, damaged, behind or another run's.</summary>
    public void Mend(RunFolder folder)
    {
        foreach (string path in new[] { folder.Plan, folder.PlanCopy }.Where(path => TryRead(path)?.Json() != Json()))
        {
            Write(path);
        }
    }

    private static RunManifest OwnerOfSamples(RunFolder folder, RunManifest[] runs)
    {
        bool HasSamples(RunManifest run) =>
            Enumerable
                .Range(0, run.Identity.Levels.Count)
                .Any(level => SampleFile.BelongsTo(folder.Level(level), run.RunId));

        return Array.FindAll(runs, HasSamples) is [var owner]
            ? owner
            : throw new MlmcException(
                $"'{folder.Plan}' and '{folder.PlanCopy}' belong to different runs. "
                    + "Delete the one that came from elsewhere, and run again."
            );
    }

    private static RunManifest? TryRead(string path)
    {
        try
        {
            return Read(path);
        }
        catch (MlmcException failure) when (failure.InnerException is not NotSupportedException)
        {
            return null;
        }
    }

    private static RunManifest Read(string path) =>
        CheckedFile.Read(
            path,
            Kind,
            "No sound copy of it is left. Restore it, or overwrite the run to start anew.",
            (content, _) =>
                JsonSerializer.Deserialize(content, StorageJson.Default.RunManifest)
                ?? throw new InvalidDataException("it holds no plan")
        );

    // The history only grows and ModelChanged is never cleared, so these two tell which plan is the later.
    private bool IsLaterThan(RunManifest other) =>
        History.Count == other.History.Count
            ? ModelChanged && !other.ModelChanged
            : History.Count > other.History.Count;

    private string Json() => JsonSerializer.Serialize(this, StorageJson.Default.RunManifest);

    private void Write(string path) =>
        CheckedFile.Write(path, Kind, content =>
            JsonSerializer.Serialize(content, this, StorageJson.Default.RunManifest)
        );
}
