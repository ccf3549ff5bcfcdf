using System.Diagnostics;
using HpMlmc.Diagnostics;
using HpMlmc.Driver;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Planning.Rules;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Storage;

/// <summary>An open run directory: it holds the lock, gives what was stored, and keeps up with the run.</summary>
internal sealed class RunStore : IDisposable
{
    private readonly Study _study;
    private readonly FileStream _heldLock;
    private readonly Dictionary<int, long> _savedVersions = [];
    private readonly List<MlmcWarning> _warnings = [];
    private readonly Lock _gate = new();
    private RunManifest _manifest;
    private MlmcResult? _unsavedEstimate;
    private long _lastSave = Stopwatch.GetTimestamp();
    private TimeSpan _interval = SavePace.Least / 2;

    private RunStore(Study study, RunFolder folder, FileStream heldLock)
    {
        (_study, Folder, _heldLock) = (study, folder, heldLock);
        folder.Clear(all: _study.Options.Overwrite);
        folder.ShieldFromGit();
        if (!folder.HoldsData())
        {
            _manifest = new RunManifest(Guid.NewGuid().ToString("N"), RunIdentity.Of(_study, 0), [])
            {
                Earlier = study.Options.EarlierSolves,
            };
            return;
        }

        _manifest = RunManifest.Read(folder);
        var stored = _manifest.Identity;
        _study.Fallbacks = stored.KnownFallbacks();
        var grown = _study.AskedTable is { } asked ? stored.Table?.GrownBy(asked) ?? asked : stored.Table;
        (stored with { Table = grown, Fallbacks = _study.Fallbacks }).Join(_study, folder);
        if (study.Options.EarlierSolves.Except(_manifest.Earlier ?? []).FirstOrDefault() is { } further)
        {
            throw new MlmcException(folder.HoldsAnotherStudy($"it began without the earlier solves of '{further}'"));
        }

        if (study.Options.Statistics.Where(study.CountsFailedSolves).FirstOrDefault(study.IsSampled) is { } sampled)
        {
            throw new MlmcException(
                folder.HoldsAnotherStudy(
                    $"it answers the {sampled.Name} from ordinary samples, and FailedSolveIsFailure needs a fit"
                )
            );
        }

        _study.Frozen = _manifest.Frozen();
        if (study.Given is null && GivenInputs.IsTable(History))
        {
            throw new MlmcException(folder.HoldsAnotherStudy("it solves a table, which EarlierSolves can draw on"));
        }

        if (
            study.Given is { } given
            && !_study
                .Frozen.ListOf(given.Level)
                .SelectMany(row => row)
                .SequenceEqual(given.Inputs.SelectMany(row => row))
        )
        {
            throw new MlmcException(folder.HoldsAnotherStudy("it has not been given these inputs on this level"));
        }

        LoadSamples();

        // Only now is it known that the plan is the one that the samples belong to.
        _manifest.Mend(folder);
    }

    public RunFolder Folder { get; }

    public string RunId => _manifest.RunId;

    public SampleLedger Ledger { get; } = new();

    public IReadOnlyList<PlannedIteration> History => _manifest.History;

    /// <summary>Whether a change of the model was accepted at any time in this run.</summary>
    public bool HoldsChangedModel => _manifest.ModelChanged;

    /// <summary>Whether the options ask to keep more of each sample than the stored plan says.</summary>
    public bool HasGrownTable => !ReferenceEquals(_manifest.Identity.Table, _study.Table);

    /// <summary>
    /// Whether the plan is an earlier release's, which does not name the inputs of the solves to come.
    /// </summary>
    public bool LacksInputNames => _manifest is { Inputs: null, Units: null };

    public string? Launch => _manifest.Launch;

    /// <summary>What was found missing on opening.</summary>
    public IReadOnlyList<MlmcWarning> Warnings => _warnings;

    /// <exception cref="MlmcException">
    /// The directory is someone else's, in use, damaged, or holds another study.
    /// </exception>
    public static RunStore Open(Study study)
    {
        var folder = new RunFolder(study.Options.RunDirectory!);
        var heldLock = folder.Lock();
        try
        {
            return new RunStore(study, folder, heldLock);
        }
        catch
        {
            heldLock.Dispose();
            throw;
        }
    }

    public static MlmcResult ReadEstimate(string runDirectory)
    {
        var folder = new RunFolder(runDirectory);
        return folder.HasPlan || Succession.Exists(folder.Estimate)
            ? EstimateFile.Read(folder.Estimate)
            : throw new MlmcException($"'{runDirectory}' holds no run.");
    }

    /// <summary>Stores the plans, before the last of them runs.</summary>
    public void SavePlans(IReadOnlyList<PlannedIteration> history)
    {
        int levels = history[^1].LevelCount;
        var identity =
            levels > _manifest.Identity.Levels.Count
                ? RunIdentity.Of(_study, levels)
                : _manifest.Identity with
                {
                    Table = _study.Table,
                    Fallbacks = _study.Fallbacks,
                };
        string?[] revisions =
        [
            .. identity.Levels.Select(
                (_, level) => level < _manifest.Identity.Levels.Count ? StoredRevision(level) : Revision(level)
            ),
        ];
        var laws = _manifest.Inputs
            ?? (
                _study.Model.Inputs is { Dimension: > 0 and <= InputSpace.MostInputs } inputs
                    ? InputMap.OfIndependent(inputs, _study.Space)
                    : null
            );
        _manifest = _manifest with
        {
            Identity = identity,
            History = [.. history],
            Revisions = revisions,
            BiasShare = _study.Options.BiasShare,
            Inputs = laws,
            Units = laws is null ? _study.Model.Inputs?.Units ?? [] : null,
            StatedWork = _study.Options.WorkPerLevel is { } work ? [.. Enumerable.Range(0, levels).Select(work)] : null,
        };
        _manifest.Write(Folder);
    }

    /// <summary>The levels whose revision is not the one that their stored samples are known to agree with.</summary>
    public int[] RevisedLevels() =>
        [
            .. Enumerable
                .Range(0, Math.Min(_manifest.Identity.Levels.Count, _study.LevelCount))
                .Where(level => Revision(level) != StoredRevision(level)),
        ];

    /// <summary>Stores what the check on resuming has found, before any sample is added.</summary>
    /// <param name="doubtful">
    /// The revised levels whose samples it could not confirm. They get no revision, so the next resume checks them.
    /// </param>
    /// <param name="modelChanged">Whether a change of the model is accepted.</param>
    /// <param name="launch">The launch that the samples agree with, or null.</param>
    public void SaveCheck(int[] doubtful, bool modelChanged, string? launch)
    {
        int[] revised = RevisedLevels();
        bool isRelaunched = launch != Launch && History.Count > 0;
        _manifest = _manifest with { Launch = launch };
        if (revised.Length > 0 || modelChanged || isRelaunched)
        {
            string?[] revisions =
            [
                .. _manifest.Identity.Levels.Select(
                    (_, level) =>
                        doubtful.Contains(level) ? null
                        : revised.Contains(level) ? Revision(level)
                        : StoredRevision(level)
                ),
            ];
            _manifest = _manifest with { Revisions = revisions, ModelChanged = modelChanged || _manifest.ModelChanged };
            _manifest.Write(Folder);
        }
    }

    /// <summary>Notes an estimate, to be stored with the next samples.</summary>
    public void Offer(MlmcResult estimate)
    {
        lock (_gate)
        {
            _unsavedEstimate = estimate;
        }
    }

    /// <summary>Saves if the pause since the last save is over.</summary>
    public void SaveIfDue()
    {
        if (Stopwatch.GetElapsedTime(_lastSave) >= _interval)
        {
            Save();
        }
    }

    /// <summary>Stores the levels that have gained samples, and the latest estimate. It is thread-safe.</summary>
    public void Save(MlmcResult? estimate = null)
    {
        lock (_gate)
        {
            long started = Stopwatch.GetTimestamp();
            foreach (var level in Ledger.Streams.GroupBy(stream => stream.Level))
            {
                long version = Ledger.Version(level.Key);
                if (version != _savedVersions.GetValueOrDefault(level.Key))
                {
                    // The streams are listed again, in case one began after the version was read.
                    SampleFile.Write(
                        Folder.Level(level.Key),
                        RunId,
                        Ledger,
                        Ledger.Streams.Where(stream => stream.Level == level.Key)
                    );
                    _savedVersions[level.Key] = version;
                }
            }

            if ((estimate ?? _unsavedEstimate) is { } latest)
            {
                EstimateFile.Write(Folder.Estimate, latest);
                _unsavedEstimate = null;
            }

            _interval = SavePace.PauseAfter(Stopwatch.GetElapsedTime(started));
            _lastSave = Stopwatch.GetTimestamp();
        }
    }

    public void Dispose() => _heldLock.Dispose();

    private string? Revision(int level) => _study.Layout(level).Info.Revision;

    private string? StoredRevision(int level) => _manifest.Revisions?.ElementAtOrDefault(level);

    private void LoadSamples()
    {
        for (int level = 0; level < _manifest.Identity.Levels.Count; level++)
        {
            if (SampleFile.AddLevelTo(Ledger, Folder, level, RunId))
            {
                _savedVersions[level] = Ledger.Version(level);
            }
            else if (
                Succession.Exists(Folder.Estimate)
                && _manifest.History.Any(plan => plan.Counts.ElementAtOrDefault(level)?.Before > 0)
            )
            {
                _warnings.Add(
                    new MlmcWarning
                    {
                        Kind = WarningKind.StoredSamplesMissing,
                        Level = level,
                        Message =
                            $"'{Folder.Level(level)}' was missing, so its samples were computed again. The estimate "
                            + "is unharmed.",
                    }
                );
            }
        }
    }
}
