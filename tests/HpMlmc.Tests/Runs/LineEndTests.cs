using System.Diagnostics;
using System.Text;
using HpMlmc.Storage;

namespace HpMlmc.Tests;

public class LineEndTests
{
    private const string ByteOrderMark = "\u00EF\u00BB\u00BF";

    [Test]
    public async Task RunSurvivesAnEditor(
        [Values(1, 2)] int format,
        [Values("CRLF", "mark", "final LF", "all three")] string change
    )
    {
        using var original = StoredRuns.Copy(format, SamplingMethod.MonteCarlo);
        using var changed = StoredRuns.Copy(format, SamplingMethod.MonteCarlo);
        foreach (string file in Directory.GetFiles(changed["run.hpmlmc"]))
        {
            Rewrite(file, text => change switch
                {
                    "CRLF" => text.Replace("\n", "\r\n"),
                    "mark" => ByteOrderMark + text,
                    "final LF" => text + "\n",
                    _ => ByteOrderMark + text.Replace("\n", "\r\n") + "\r\n",
                });
        }

        await AssertSameAsync(original.Path, changed.Path);
    }

    // A run of format 1 has no attributes of its own, and git tells its samples from text by their zero bytes.
    [TestCase(1, "")]
    [TestCase(1, "* text=auto eol=crlf")]
    [TestCase(2, "")]
    [TestCase(2, "* text eol=crlf")]
    public async Task RunSurvivesGit(int format, string attributes)
    {
        using var original = StoredRuns.Copy(format, SamplingMethod.MonteCarlo);
        using var repository = StoredRuns.Copy(format, SamplingMethod.MonteCarlo);
        File.WriteAllText(repository["notes.log"], "a line\n");
        await ThroughGitAsync(repository, attributes);
        Assert.That(File.ReadAllText(repository["out/notes.log"]), Is.EqualTo("a line\r\n"));
        await AssertSameAsync(original.Path, repository["out"]);
    }

    [Test]
    public async Task GitKeepsTheBytesOfANewRunAndItsJobs()
    {
        using var repository = new ScratchDirectory();
        await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(0.5) with { RunDirectory = repository.Path });
        const string Samples = "run.hpmlmc/slurm/L0-1/0.samples";
        Directory.CreateDirectory(Path.GetDirectoryName(repository[Samples]));
        CheckedFile.Write(repository[Samples], "samples", content => content.Write("\0\r\n\n\r"u8));
        await ThroughGitAsync(repository, "* text eol=crlf");
        Assert.That(
            File.ReadAllBytes(repository[$"out/{Samples}"]),
            Is.EqualTo(File.ReadAllBytes(repository[Samples]))
        );
    }

    [Test]
    public void ContentIsRestoredWhereverItsLineEndsFall([Values(1, 2, 3, 1 << 16)] int piece)
    {
        using var directory = new ScratchDirectory();
        byte[] content = [.. new Random(1).GetItems("\r\nx"u8, 300_000), (byte)'\r'];
        CheckedFile.Write(directory["file"], "samples", stream => stream.Write(content));
        Rewrite(directory["file"], text => text.Replace("\n", "\r\n") + "\r\n");
        byte[] read = CheckedFile.Read(directory["file"], "samples", "", (stream, _) =>
        {
            var copy = new MemoryStream();
            byte[] buffer = new byte[piece];
            while (stream.Read(buffer) is > 0 and int count)
            {
                copy.Write(buffer, 0, count);
            }

            return copy.ToArray();
        });
        Assert.That(read.SequenceEqual(content));
    }

    [Test]
    public void AddedTextIsDamage()
    {
        using var directory = StoredRuns.Copy(2, SamplingMethod.MonteCarlo);
        Rewrite(directory["run.hpmlmc/estimate"], text => text + "\n}");
        Assert.That(() => Mlmc.Open(directory.Path), Throws.TypeOf<MlmcException>().With.Message.Contains("damaged"));
    }

    private static void Rewrite(string path, Func<string, string> change) =>
        File.WriteAllBytes(path, Encoding.Latin1.GetBytes(change(Encoding.Latin1.GetString(File.ReadAllBytes(path)))));

    private static async Task AssertSameAsync(string original, string changed)
    {
        Assert.That(Mlmc.Open(changed).Bits(), Is.EqualTo(Mlmc.Open(original).Bits()));
        var read = await StoredRuns.ReadAsync(SamplingMethod.MonteCarlo, changed);
        Assert.That(read.Bits(), Is.EqualTo((await StoredRuns.ReadAsync(SamplingMethod.MonteCarlo, original)).Bits()));
    }

    /// <summary>Adds every file to a new repository, and checks it out into the folder "out" as on Windows.</summary>
    private static async Task ThroughGitAsync(ScratchDirectory repository, string attributes)
    {
        foreach (string command in new[] { "init -q", "add -f .", "checkout-index -a --prefix=out/" })
        {
            File.WriteAllText(repository[".gitattributes"], attributes);
            var start = new ProcessStartInfo("git", $"-c core.autocrlf=true -c core.safecrlf=false {command}")
            {
                WorkingDirectory = repository.Path,
            };

            // Within a hook these would name the project's own repository.
            foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("GIT_")).ToArray())
            {
                start.Environment.Remove(name);
            }

            try
            {
                using var git = Process.Start(start);
                await git.WaitForExitAsync();
                Assert.That(git.ExitCode, Is.Zero);
            }
            catch (System.ComponentModel.Win32Exception)
            {
                throw OutsideTool.Missing("git");
            }
        }

        // Git's objects are read-only, which on Windows would keep the directory from being deleted.
        Array.ForEach(Directory.GetFiles(repository[".git"], "*", SearchOption.AllDirectories), file =>
            File.SetAttributes(file, FileAttributes.Normal)
        );
    }
}
