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
}
