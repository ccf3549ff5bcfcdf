using HpMlmc.External;

namespace HpMlmc.Tool.Tests;

public class SolverTests : StudyFolder
{
    private const string Reader = "after = \"sag\"";
    private const string Printed = "other\nt p\n0 9\n1 9\n\nwall\nt p\n0 1\n1 5\n3 -3\n\nCd = 0.25 in all\n7\n";

    [TestCase("after = 'Cd'", new[] { 0.25 })]
    [TestCase(@"match = '(\S+) in all'", new[] { 0.25 })]
    [TestCase("last_line = true", new[] { 7.0 })]
    [TestCase("table = 'wall', column = 'p', length = 3", new[] { 1.0, 5, -3 })]
    [TestCase("table = 'wall', column = 1, take = 'last'", new[] { -3.0 })]
    [TestCase("table = 'wall', column = 'p', take = 'max'", new[] { 5.0 })]
    [TestCase("table = 'wall', column = 'p', take = 0", new[] { 1.0 })]
    [TestCase("table = 'wall', column = 'p', along = 't', at = 2.5", new[] { -1.0 })]
    [TestCase("table = 'wall', column = 1, along = 0, at = { from = 0.5, to = 2, count = 2 }", new[] { 3.0, 1 })]
    [TestCase("table = 'wall', column = 'p', along = 't', at = [0.5, 2], take = 'mean'", new[] { 2.0 })]
    public async Task QuantityIsReadAsItsKeysSay(string keys, double[] values)
    {
        Write("out.txt", Printed);
        string text = Changed("templates", "copies = [{ from = 'out.txt', to = 'a/b.txt' }]\ntemplates");
        var study = await ReadAsync($"{text}[quantities]\nread = {{ file = 'a/b.txt', {keys} }}");
        Assert.That(Solve(study)["read"], Is.EqualTo(values));
        Assert.That(study.Solver.Quantities.Last().GetSpace(0).Length, Is.EqualTo(values.Length));
    }

    [Test]
    public async Task ColumnOfSeveralRowsIsNoNumber()
    {
        Write("case.ini", "t p\n0 {{ load }}\n1 2\n");
        var study = await ReadAsync(Changed(Reader, "column = 'p'"));
        Assert.That(() => Solve(study), Throws.TypeOf<ExternalProgramException>().With.Message.Contains("'take'"));
    }

    [Test]
    public async Task HelperServesAFormulaAndIsNotEstimated()
    {
        Write("case.ini", "t p\n0 -7\n1 2\n");
        string helper = "[settings]\nscale = 10\n[quantities.p]\ncolumn = 'p'\nestimate = false\n[quantities.sag]";
        var study = await ReadAsync(
            Changed("[quantities.sag]", helper).Replace(Reader, "formula = 'scale * max(abs(p)) + load / cells'")
        );
        Assert.That(Solve(study)["sag"], Is.EqualTo([70.25]));
        Assert.That(study.Solver.Quantities.Select(quantity => quantity.Name), Is.EqualTo(["sag"]));
    }

    [Test]
    public async Task LevelHasItsOwnProgramAndReader()
    {
        string own =
            "cells = 4\ndegree = 3\ncommand = ['echo', 'w', '{{ cells * degree }}']\nquantities.sag.after = 'w'";
        var study = await ReadAsync(Changed("cells = 4", own));
        Assert.That(Solve(study)["sag"], Is.EqualTo([12.0]));
        Assert.That(Solve(study, level: 1)["sag"].Single(), Is.EqualTo(0.175).Within(1e-4));
    }

    [Test]
    public async Task StudyWithoutLevelsHasNoBias()
    {
        string text = Usual[..Usual.IndexOf("[[levels]]")] + "[settings]\ncells = 4\n[quantities.sag]\n" + Reader;
        var study = await ReadAsync($"tolerance = 0.01\nwarm_up = [4]\n{text}".Replace("auto", "mc"));
        var result = await Mlmc.EstimateAsync(study.Model, study.Options);
        Assert.That(result.Converged, result.Message);
        Assert.That(result.Mean, Is.EqualTo(0.25 + 1.0004 / 20).Within(0.01));
        Assert.That((result.TotalWork, result.WorkUnit), Is.EqualTo(((double)result.Levels[0].Samples, "solves")));
    }

    [Test]
    public async Task LevelsAndSlurmTakeTheirOwnLimitsBeforeTheSharedOnes()
    {
        string own = "cells = 8\nmax_solve_time = '1-02:00:30'\nslurm = { cores = 32 }";
        var study = await ReadAsync(
            $"max_solve_time = '1.5 min'\n{Changed("cells = 8", own)}"
                + "[slurm]\npartition = 'p'\ncores = 2\ntime_limit = 02:00:00"
        );
        Assert.That(study.Options.MaxSolveTime(0).TotalSeconds, Is.EqualTo(90));
        Assert.That(study.Options.MaxSolveTime(1), Is.EqualTo(new TimeSpan(1, 2, 0, 30)));
        Assert.That(study.Slurm.Resources(0).Cores, Is.EqualTo(2));
        Assert.That(study.Slurm.Resources(1), Is.EqualTo(study.Slurm.Resources(0) with { Cores = 32 }));
        Assert.That(study.Slurm.Resources(1).TimeLimit, Is.EqualTo(TimeSpan.FromHours(2)));
    }
}
