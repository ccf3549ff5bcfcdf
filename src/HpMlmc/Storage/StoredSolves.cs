using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Storage;

/// <summary>A stored run's kept solves, each on its own level. They are read with no model and no lock.</summary>
internal sealed class StoredSolves
{
    private readonly RunFolder _folder;
    private readonly RunManifest _manifest;
    private readonly Frozen _frozen;
    private readonly IReadOnlyList<InputUnit> _inputs;
    private readonly int[][] _lengths;
    private readonly int[] _widths;

    /// <summary>Reads only the plan, so that a caller can refuse a large field before its gigabytes are read.</summary>
    /// <exception cref="MlmcException">There is no run, or it has stored no inputs.</exception>
    public StoredSolves(string runDirectory)
    {
        _folder = new RunFolder(runDirectory);
        _manifest = _folder.HasPlan
            ? RunManifest.Read(_folder)
            : throw new MlmcException($"'{runDirectory}' holds no run.");
        _frozen = _manifest.Frozen();
        _inputs = _manifest.Inputs?.Units
            ?? _manifest.Units
            ?? throw new MlmcException(
                $"The run in '{runDirectory}' keeps no solves, since an earlier release stored it without their "
                    + "inputs. If it has kept samples, read them with its model by Mlmc.OpenSamples."
            );
        _lengths = [.. Identity.Levels.Select((_, level) => Identity.LengthsOn(level))];
        _widths = [.. Identity.Quantities.Select((_, quantity) => _lengths.Max(level => level[quantity]))];
    }

    public long ValueCount => Dimension + _widths.Sum(width => (long)width);

    public IEnumerable<string> InputNames => _inputs.SelectMany(unit => unit.ValueNames());

    /// <summary>A quantity has as many values as on its largest level.</summary>
    public IEnumerable<string> ValueNames =>
        Identity.Quantities.Zip(_widths, InputUnit.NamesOf).SelectMany(names => names);

    private RunIdentity Identity => _manifest.Identity;

    private int Dimension => _inputs.Sum(unit => unit.Length);

    /// <summary>The solves by level, with NaN for a value that is not known.</summary>
    /// <param name="unkept">The samples that have no solve among them.</param>
    /// <exception cref="MlmcException">A level's file is damaged.</exception>
    public IEnumerable<EarlierTable.Solve> Read(out long unkept)
    {
        var ledger = new SampleLedger();
        try
        {
            // The tasks' files come first, since they go only after their samples are in those of the levels.
            foreach (string path in TaskFiles.Samples(TaskFiles.Of(_folder)))
            {
                SampleFile.TryAddTo(ledger, path, _manifest.RunId);
            }

            for (int level = 0; level < _lengths.Length; level++)
            {
                SampleFile.AddLevelTo(ledger, _folder, level, _manifest.RunId);
            }

            // A run that goes on may have added a level since its plan was read.
            SampleStream[] streams = [.. ledger.Streams.Where(stream => stream.Level < _lengths.Length)];
            var samples = (
                from stream in streams
                from block in ledger.Blocks(stream)
                from row in ValueRow.All(stream.Group, block)
                where row.HasInputs
                select (stream.Group, Row: row)
            ).ToArray();
            unkept = streams.SelectMany(ledger.Blocks).Sum(block => block.Count) - samples.Length;
            return Enumerable.Range(0, _lengths.Length).SelectMany(level => On(level, samples));
        }
        finally
        {
            ledger.Release();
        }
    }

    private IEnumerable<EarlierTable.Solve> On(int level, (Group Group, ValueRow Row)[] samples)
    {
        // Of a solve that was made twice, the most exact record comes first.
        var fine = samples.Where(one => one.Group.Level == level);
        var coarse = samples.Where(one => one.Group.Coarse == level).OrderBy(one => one.Group.IsWeighted);
        var solves = Solves(level, fine, row => row.Fine).Concat(Solves(level, coarse, row => row.Coarse));

        // A coupled sampler has no inputs that would tell its solves apart.
        return Dimension > 0 ? solves.DistinctBy(solve => solve.Key) : solves;
    }

    private IEnumerable<EarlierTable.Solve> Solves(
        int level,
        IEnumerable<(Group Group, ValueRow Row)> samples,
        Func<ValueRow, ReadOnlyMemory<double>> side
    ) =>
        from sample in samples
        group sample.Row by sample.Group into same
        let divisors = Divisors(same.Key, level)
        where !divisors.All(double.IsNaN)
        from row in same
        select new EarlierTable.Solve(level, row.Inputs.ToArray(), Values(same.Key, side(row).Span, divisors));

    /// <summary>
    /// What gives each quantity of one of a group's levels back from its stored values. Nothing does, which is NaN, if
    /// they were interpolated into another space or multiplied by zero.
    /// </summary>
    private double[] Divisors(Group group, int level)
    {
        double[]? weights = level < group.Level ? _frozen.WeightsOf(group) : null;
        string[][] spaces = [.. Enumerable.Range(level, group.Level - level + 1).Select(Identity.SpacesOn)];
        return
        [
            .. spaces[0]
                .Select(
                    (space, quantity) =>
                        spaces.All(finer => finer[quantity] == space)
                        && (weights?[quantity] ?? 1) is not 0 and var weight
                            ? weight
                            : double.NaN
                ),
        ];
    }

    private double[] Values(Group group, ReadOnlySpan<double> stored, double[] divisors)
    {
        double[] values = new double[_widths.Sum()];
        Array.Fill(values, double.NaN);
        for (int quantity = 0, column = 0; quantity < _widths.Length; column += _widths[quantity++])
        {
            int length = _lengths[group.Level][quantity];
            for (int i = 0; i < length; i++)
            {
                values[column + i] = stored[i] / divisors[quantity];
            }

            stored = stored[length..];
        }

        return values;
    }
}
