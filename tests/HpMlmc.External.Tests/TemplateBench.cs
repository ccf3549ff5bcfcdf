namespace HpMlmc.External.Tests;

internal static class TemplateBench
{
    /// <summary>A program that prints its template file as it was filled.</summary>
    public static ExternalProgram Printing(this Workbench bench, string template, ProgramLevel level = null) =>
        new("cat", "case") { Levels = [level ?? new()], Files = [ProgramFile.Template(bench.Write("case", template))] };
}
