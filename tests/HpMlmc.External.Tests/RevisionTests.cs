namespace HpMlmc.External.Tests;

public class RevisionTests
{
    [Test]
    public void RevisionFollowsWhatALevelIsMadeOf(
        [Values("program", "template", "mesh", "script", "case/deep/file", "setting", "nothing")] string changed
    )
    {
        using var bench = new Workbench();
        string[] Revisions(string version)
        {
            string Text(string name) => name == changed ? version : "";
            string Write(string name) => bench.Write(name, Text(name));

            Write(changed == "case/deep/file" ? changed : "other");
            Directory.CreateDirectory(bench["case"]);
            var solver = new ExternalProgram(Write("program"), Write("script"))
            {
                Files = [ProgramFile.Template(Write("template")), ProgramFile.Copy(bench["case"])],
                Levels = [new(), new() { ["n"] = Text("setting"), Files = [ProgramFile.Link(Write("mesh"))] }],
            }.Solver(output => 0);
            return [solver.Describe(0).Revision, solver.Describe(1).Revision];
        }

        Assert.That(
            Revisions("old").Zip(Revisions("newer"), (before, after) => before != after),
            Is.EqualTo(new[] { changed is not ("mesh" or "setting" or "nothing"), changed != "nothing" })
        );
    }

    // Another revision would make every stored run solve its finest level again.
    [Test]
    public void RevisionIsTheReleasedOne()
    {
        using var bench = new Workbench();
        var program = new ExternalProgram(bench.Write("program", "solver"), "{{ 1.0e-3 * a }}")
        {
            Files = [ProgramFile.Template(bench.Write("deck", "{{ rho }}\n"))],
            Levels =
            [
                new()
                {
                    ["step"] = 1e-5,
                    ["rho"] = new[] { 7.964156059366585E-09, 1e20 },
                    ["on"] = true,
                },
            ],
        };
        Assert.That(program.Solver(output => 0).Describe(0).Revision, Is.EqualTo("53d461a1d31e2365"));
    }
}
