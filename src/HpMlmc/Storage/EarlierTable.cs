using System.Collections.Immutable;
using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Storage;

/// <summary>Reads solves from a CSV file with a column for the level, for each input and for each quantity.</summary>
internal static class EarlierTable
{
    // A table's numbers are often cut to a few digits, and so are the inputs that are solved again.
    private const double Rounding = 1e-3;

    // Solves that lack the level below have it solved, but no more of them than a fit usually needs.
    private const int MostLone = 128;

    public static EarlierSolves.Source Read(Study study, string path)
    {
        try
        {
            return Pair(study, path, Solves(study, new CsvTable(CsvFile.Read(path), study.Map.ValueNames()[0])));
        }
        catch (Exception cause) when (cause is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new MlmcException($"Cannot read earlier solves from '{path}'. {cause.Message}", cause);
        }
    }

    private static List<Solve> Solves(Study study, CsvTable table)
    {
        if (study.Model.Quantities.FirstOrDefault(quantity => !quantity.IsScalar) is { } field)
        {
            throw new InvalidDataException(
                $"A table holds only single numbers, and '{field.Name}' has several values. Name a run directory."
            );
        }

        // The library's own export marks the values as fine and coarse, and an input whose name is taken.
        string[] names = [.. study.Model.Quantities.Select(quantity => quantity.Name)];
        bool isExport = table.Has($"{names[0]} fine");
        double[][] inputs =
        [
            .. study.Map.ValueNames().Select(name => table.Column(table.Has($"input {name}") ? $"input {name}" : name)),
        ];
        double[][] fine = [.. names.Select(name => table.Column(isExport ? $"{name} fine" : name))];
        double[][] coarse = [.. names.Where(_ => isExport).Select(name => table.Column($"{name} coarse"))];
        double[] levels =
            study.LevelCount == 1 && !table.Has("level") ? new double[inputs[0].Length] : table.Column("level");
        List<Solve> solves = [];
        foreach ((int row, double level) in levels.Index())
        {
            double[] Cells(double[][] columns) => Array.ConvertAll(columns, column => column[row]);
            if (!double.IsInteger(level) || level is < 0 or >= Study.MostLevels)
            {
                throw new InvalidDataException(
                    Invariant($"Line {table.LineOf(row)} has the level {level}. Levels are whole numbers from 0.")
                );
            }

            solves.Add(new((int)level, Cells(inputs), Cells(fine)));
            if (level > 0 && Cells(coarse).ContainsAnyExcept(0))
            {
                solves.Add(new((int)level - 1, Cells(inputs), Cells(coarse), IsPartner: true));
            }
        }

        return solves;
    }

    private static EarlierSolves.Source Pair(Study study, string path, List<Solve> all)
    {
        var known = all.DistinctBy(solve => solve.Key(solve.Level)).ToDictionary(solve => solve.Key(solve.Level));
        Solve[] given = [.. known.Values.Where(solve => !solve.IsPartner)];
        Solve[] usable =
        [
            .. given.Where(solve => solve.Level < study.LevelCount && study.Map.Impossible(solve.Inputs) < 0),
        ];
        List<EarlierBatch> batches = [],
            lone = [];
        foreach (
            var same in usable.GroupBy(solve =>
                (solve.Level, IsLone: solve.Level > 0 && !known.ContainsKey(solve.Key(solve.Level - 1)))
            )
        )
        {
            var (level, isLone) = same.Key;
            Solve[] taken = [.. same.Take(isLone ? MostLone : LocatedSolves.MostOrdinary)];
            ImmutableArray<double> Row(Solve solve) =>
                [
                    0,
                    .. solve.Values,
                    .. known.GetValueOrDefault(solve.Key(level - 1))?.Values ?? [],
                    0,
                    .. solve.Inputs,
                ];
            (isLone ? lone : batches).Add(
                new(
                    level,
                    isLone ? Group.Alone(level).Rank : 0,
                    [.. taken.Select(Row)],
                    [.. taken.Select(solve => study.Map.ScoresOf(solve.Inputs))]
                )
            );
        }

        int beyond = usable.Length - batches.Concat(lone).Sum(batch => batch.Rows.Length);
        string?[] notes =
        [
            given.Length > usable.Length
                ? $"{given.Length - usable.Length} of its solves are not used, since their level or inputs cannot occur"
                : null,
            beyond > 0
                ? $"{beyond} of its solves are not used, since a level takes at most {LocatedSolves.MostOrdinary}, "
                    + $"and {MostLone} that lack the level below"
                : null,
        ];
        return new(path, [.. batches], [.. lone], Rounding, [.. notes.OfType<string>()]);
    }

    private sealed record Solve(int Level, double[] Inputs, double[] Values, bool IsPartner = false)
    {
        public (int, string) Key(int level) => (level, NumberText.Join(Inputs));
    }
}
