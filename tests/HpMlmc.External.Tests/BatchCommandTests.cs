using System.Diagnostics;
using HpMlmc.External.Processes;

namespace HpMlmc.External.Tests;

/// <summary>The command line alone. .ci/check-platform gives it to a cmd.exe.</summary>
public class BatchCommandTests
{
    private const string Script = @"C:\my tools\solve.CMD";

    [Test]
    public void OnlyWhatNeedsQuotesGetsThem() =>
        Assert.That(
            Adapted(Script, "-1.5e-07", "", "a&b", "n=3").Arguments,
            Is.EqualTo(
                """
                /d /e:on /v:off /s /c ""C:\my tools\solve.CMD" -1.5e-07 "" "a&b" "n=3""
                """
            )
        );

    [Test]
    public void WhatCannotStayTextIsRefused([Values("5%", "a\"b", "!a!", "a\nb", "a\rb", @"a b\")] string argument) =>
        Assert.That(() => Adapted(Script, argument), Throws.TypeOf<IOException>().With.Message.Contains(argument));

    [Test]
    public void LauncherMustNotHandOnAnOperator()
    {
        Assert.That(
            Adapted("mpiexec.exe", "(own)", Script, "a b").ArgumentList,
            Is.EqualTo(new[] { "(own)", Script, "a b" })
        );
        Assert.That(() => Adapted("mpiexec.exe", Script, "a&b"), Throws.TypeOf<IOException>());
    }

    [Test]
    public void NetworkFolderIsRefusedSinceTheScriptWouldRunElsewhere() =>
        Assert.That(
            () => BatchCommand.Adapt(new(Script) { WorkingDirectory = @"\\server\share\solve" }, Script),
            Throws.TypeOf<IOException>().With.Message.Contains("WorkDirectory")
        );

    private static ProcessStartInfo Adapted(string file, params string[] arguments)
    {
        var start = new ProcessStartInfo(file, arguments);
        BatchCommand.Adapt(start, Script);
        return start;
    }
}
