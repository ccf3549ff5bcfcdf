using HpMlmc.Platform;
using HpMlmc.Storage;

namespace HpMlmc.Tests;

/// <summary>What can be seen on any system. .ci/check-platform holds files open under Windows' rules.</summary>
public class HeldFileTests : ScratchFixture
{
    [Test]
    public async Task RunWhoseFilesWereHeldOpensAndResumesFromTheirSuccessors([Values] bool wasKilledWhileAside)
    {
        Task<MlmcResult> RunAsync(string name, int samples) =>
            Mlmc.EstimateAsync(
                Problems.Inputs,
                (level, y) => y["a"] * (1 + level),
                new() { PilotSamples = [samples, 4], RunDirectory = Scratch[name] }
            );

        await RunAsync("held", 8);
        var later = await RunAsync("later", 16);
        var folder = new RunFolder(Scratch["held"]);
        string[] names = ["plan", "plan.copy", "estimate", "level-0", "level-1"];
        foreach (string name in names)
        {
            File.Copy(new RunFolder(Scratch["later"])[name], folder[name + ".next"]);
            if (wasKilledWhileAside)
            {
                File.Move(folder[name], HeldFiles.TemporaryName(folder[name]));
            }
        }

        Assert.That(Mlmc.Open(Scratch["held"]).Mean, Is.EqualTo(later.Mean));
        var resumed = await RunAsync("held", 16);
        Assert.That(resumed.Mean, Is.EqualTo(later.Mean));
        Assert.That(
            resumed.Warnings.Select(warning => warning.Kind),
            Has.None.EqualTo(WarningKind.StoredSamplesMissing)
        );
        Assert.That(
            Directory.GetFiles(folder.Path, "*.next").Concat(Directory.GetFiles(folder.Path, "*.tmp")),
            Is.Empty
        );
    }

    [Test]
    public void SuccessorNeverHidesALaterVersion()
    {
        CheckedFile.Write(Scratch["file.next"], "test", content => content.Write([1]));
        CheckedFile.Write(Scratch["file"], "test", content => content.Write([2]));
        Assert.That(CheckedFile.Read(Scratch["file"], "test", "", (content, _) => content.ReadByte()), Is.EqualTo(2));
        Assert.That(Directory.GetFiles(Scratch.Path), Is.EqualTo(new[] { Scratch["file"] }));
    }

    [Test]
    public void DamagedSuccessorIsNamed()
    {
        CheckedFile.Write(Scratch["file"], "test", content => content.Write([1]));
        File.WriteAllBytes(Scratch["file.next"], File.ReadAllBytes(Scratch["file"])[..^1]);
        Assert.That(
            () => CheckedFile.Read(Scratch["file"], "test", "Delete it.", (content, _) => content.ReadByte()),
            Throws.TypeOf<MlmcException>().With.Message.Contains("file.next' is damaged")
        );
    }

    [Test]
    public void MissingFolderIsNotBlamedOnAFullDisk() =>
        Assert.That(
            () => CheckedFile.Write(Scratch["gone/file"], "test", _ => { }),
            Throws.TypeOf<MlmcException>().With.Message.Contains("folder exists").And.Message.Not.Contains("Make room")
        );

    [Test]
    [Platform("Linux")]
    public void FullDiskIsKnown()
    {
        using var full = File.OpenHandle("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        var refusal = Assert.Throws<IOException>(() => RandomAccess.Write(full, [1], 0));
        Assert.That(FileFault.Remedy(refusal), Is.EqualTo("Make room"));
    }
}
