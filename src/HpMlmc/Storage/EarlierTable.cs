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

    /// <summary>The taken keys are those of the solves that other paths have given.</summary>
    public static EarlierSolves.Source Read(Study study, string path, HashSet<string> taken)
    {
        try
        {
            var solves = Solves(study, CsvFile.Read(path));
            RefuseConflicts(study, solves);
            return Pair(study, path, solves, taken) with { Rounding = Rounding };
        }
        catch (Exception cause) when (cause is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new MlmcException($"Cannot read earlier solves from '{path}'. {cause.Message}", cause);
        }
    }

    /// <summary>Joins solves of no known law to those of the level below at the same inputs.</summary>
    public static EarlierSolves.Source Pair(Study study, string path, List<Solve> all, HashSet<string> taken)
    {
        var known = all.DistinctBy(solve => solve.Key).ToDictionary(solve => solve.Key);
        Solve[] given = [.. all.Where(solve => !solve.IsPartner)];
        Solve[] fresh = [.. given.Where(solve => taken.Add(solve.Key))];
        Solve[] offered = [.. fresh.Where(solve => solve.Level < study.LevelCount)];
        Solve[] possible = [.. offered.Where(solve => study.Map.Impossible(solve.Inputs) < 0)];
        double[]? Below(Solve solve) =>
            known.GetValueOrDefault(EarlierSolves.KeyOf(solve.Level - 1, solve.Inputs))?.Values;
        EarlierBatch[] batches =
        [
            .. from solve in possible
            group solve by (solve.Level, Rank: Below(solve) is null ? Group.Alone(solve.Level).Rank : 0) into same
            let first = same.Take(LocatedSolves.MostOrdinary)
            select new EarlierBatch(
                same.Key.Level,
                same.Key.Rank,
                [.. first.Select(one => EarlierSolves.RowOf(study, one.Level, one.Values, Below(one), one.Inputs))],
                [.. first.Select(one => study.Map.ScoresOf(one.Inputs))]
            ),
        ];
        return new(
            path,
            [.. batches.Where(batch => batch.Rank == 0)],
            [.. batches.Where(batch => batch.Rank > 0)],
            0,
            EarlierSolves.Losses(given.Length, fresh.Length, offered.Length, possible.Length, batches)
        );
    }

    private static List<Solve> Solves(Study study, string text)
    {
        if (study.Model.Quantities.FirstOrDefault(quantity => !quantity.IsScalar) is { } field)
        {
            throw new InvalidDataException(
                $"A table holds only single numbers, and '{field.Name}' has several values. Name a run directory."
            );
        }

        // The library's own exports mark a name that is taken or could be a formula, and samples as fine and coarse.
        var table = new CsvTable(text, study.Map.ValueNames()[0]);
        string[] names = [.. study.Model.Quantities.Select(quantity => quantity.Name)];
        double[] Column(string kind, string name) =>
            table.Column(new[] { $"{kind} {name}", $"'{name}" }.FirstOrDefault(table.Has, name));
        bool isExport = table.Has($"{names[0]} fine");
        double[][] fine = [.. names.Select(name => isExport ? table.Column($"{name} fine") : Column("quantity", name))];
        double[][] coarse = [.. names.Where(_ => isExport).Select(name => table.Column($"{name} coarse"))];
        double[][] inputs = [.. study.Map.ValueNames().Select(name => Column("input", name))];
        double[]? levels = study.LevelCount > 1 || table.Has("level") ? table.Column("level") : null;

        // A coarse value of 0 may well be a solve's, so only this column tells the rows that have none.
        double[]? paired = isExport && table.Has("paired") ? table.Column("paired") : null;
        List<Solve> solves = [];
        for (int row = 0; row < fine[0].Length; row++)
        {
            double[] Cells(double[][] columns) => Array.ConvertAll(columns, column => column[row]);
            (int line, double level, double mark) = (table.LineOf(row), levels?[row] ?? 0, paired?[row] ?? 1);
            string? fault =
                !double.IsInteger(level) || level is < 0 or >= Study.MostLevels
                    ? Invariant($"the level {level}. Levels are whole numbers from 0 to {Study.MostLevels - 1}")
                : mark is not (0 or 1) ? Invariant($"{mark} under 'paired', which must be 0 or 1")
                : null;
            solves.Add(
                fault is null
                    ? new((int)level, Cells(inputs), Cells(fine), line)
                    : throw new InvalidDataException($"Line {line} has {fault}.")
            );
            if (isExport && level > 0 && mark == 1)
            {
                solves.Add(new((int)level - 1, Cells(inputs), Cells(coarse), line, IsPartner: true));
            }
        }

        return solves;
    }

    private static void RefuseConflicts(Study study, List<Solve> solves)
    {
        foreach ((int index, var quantity) in study.Model.Quantities.Index())
        {
            double usual = solves.Average(solve => Math.Abs(solve.Values[index]));
            var conflicts =
                from solve in solves
                group solve by solve.Key into same
                let first = same.First()
                from other in same
                let values = (First: first.Values[index], Other: other.Values[index])
                where Math.Abs(values.First - values.Other) > Rounding * Math.Max(usual, Math.Abs(values.First))
                select Invariant($"Lines {first.Line} and {other.Line} have the same inputs on level {first.Level}, ")
                    + Invariant($"but '{quantity.Name}' is {values.First} and {values.Other}. Delete the wrong one.");
            if (conflicts.FirstOrDefault() is { } conflict)
            {
                throw new InvalidDataException(conflict);
            }
        }
    }

    /// <summary>One solve. A partner is the coarse side of a row, and serves only that.</summary>
    internal sealed record Solve(int Level, double[] Inputs, double[] Values, int Line = 0, bool IsPartner = false)
    {
        public string Key { get; } = EarlierSolves.KeyOf(Level, Inputs);
    }
}
