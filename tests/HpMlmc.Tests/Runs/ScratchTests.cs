using HpMlmc.Models;
using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;

namespace HpMlmc.Tests;

public class ScratchTests
{
    [TestCase("/tmp/", true, "/var/tmp /tmp/")]
    [TestCase("/tmp/", false, "/tmp/")]
    [TestCase("/dev/shm/", true, "/dev/shm/")]
    public void OnlyTheSystemsFolderInMemoryIsAvoided(string temporary, bool isInMemory, string expected) =>
        Assert.That(ScratchFile.FoldersFor(temporary, _ => isInMemory), Is.EqualTo(expected.Split(' ')));

    [Test]
    public void FolderThatCannotBeWrittenIsPassedOver()
    {
        using var directory = new ScratchDirectory();
        var file = new ScratchFile([directory["absent"], Path.GetTempPath()]);
        file.Write(1, [2, 3]);
        double[] read = [9, 9, 9, 9];
        file.Read(0, read);
        Assert.That(read, Is.EqualTo(new[] { 0, 2, 3, 0 }));
        Assert.That(
            () => new ScratchFile([directory["absent"], directory["last"]]).Write(0, [1]),
            Throws.TypeOf<ScratchException>().With.Message.Contains($"in '{directory["last"]}'")
        );
    }

    [Test, NonParallelizable]
    public void FailedMergeKeepsEachSampleWithItsRow()
    {
        double[] values = new double[ValueSums.MostHeldValues + 1];
        var builder = new BlockBuilder(0, values.Length);
        builder.Next.Reset(0, values, values, 1, 1);
        builder.Rows.Add([0, 1, 10]);
        builder.Push();
        builder.Next.Reset(1, values, values, 1, 1);
        builder.Rows.Add([1, 1, 11]);

        using var directory = new ScratchDirectory();
        string variable = OperatingSystem.IsWindows() ? "TMP" : "TMPDIR";
        string before = Environment.GetEnvironmentVariable(variable);
        Environment.SetEnvironmentVariable(variable, directory["absent"]);
        try
        {
            Assert.That(builder.Push, Throws.TypeOf<ScratchException>());
        }
        finally
        {
            Environment.SetEnvironmentVariable(variable, before);
        }

        var ledger = new SampleLedger();
        builder.FlushTo(ledger, new(Group.Alone(0)));
        Assert.That(ledger.Blocks(0).Select(block => (block.Start, block.Count)), Is.EqualTo(new[] { (0L, 2L) }));
    }
}
