using System.Text.Json;
using HpMlmc.Planning;

namespace HpMlmc.Storage;

/// <summary>What a stored run is, and each plan that it has made.</summary>
/// <param name="RunId">Marks the run's other files, so that those of another run are not taken for them.</param>
/// <param name="Identity">What must not change while samples are reused.</param>
/// <param name="History">The plans. All but the last are carried out.</param>
/// <param name="Revisions">Each level's revision that its samples are known to agree with, or null.</param>
/// <param name="ModelChanged">Whether the user has accepted that the samples come from different models.</param>
/// <param name="Launch">The digest of the program and command that the samples are known to agree with, or null.</param>
internal sealed record RunManifest(
    string RunId,
    RunIdentity Identity,
    IReadOnlyList<PlannedIteration> History,
    IReadOnlyList<string?>? Revisions = null,
    bool ModelChanged = false,
    string? Launch = null)
{
    private const string Kind = "plan";

    public static RunManifest Read(string path) => CheckedFile.Read(
        path,
        Kind,
        "Restore it, or overwrite the run to start anew.",
        (content, _) => JsonSerializer.Deserialize(content, StorageJson.Default.RunManifest) ?? throw new InvalidDataException("it holds no plan"));

    public void Write(string path) => CheckedFile.Write(path, Kind, content => JsonSerializer.Serialize(content, this, StorageJson.Default.RunManifest));
}
