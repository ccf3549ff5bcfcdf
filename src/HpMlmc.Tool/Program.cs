using System.CommandLine;
using System.CommandLine.Help;
using HpMlmc.Samples;
using HpMlmc.Tool.Commands;
using HpMlmc.Tool.Studies;

// A RootCommand would call itself by the assembly's name, which is not what the user types.
var tool = new Command("hpmlmc", "Tells how uncertain inputs change the result of your solver.")
{
    new HelpOption(),
    new VersionOption(),
    InitCommand.Create(),
    CheckCommand.Create(),
    RunCommand.Create(),
    StoredRunCommands.Status(),
    StoredRunCommands.Report(),
    StoredRunCommands.Export(),
};
return await CommandRunner.RunAsync(tool, args is [] ? ["--help"] : args, Wording.OfStudyFile);
