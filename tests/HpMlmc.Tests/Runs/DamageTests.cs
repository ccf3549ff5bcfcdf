namespace HpMlmc.Tests;

public class DamageTests
{
    [Test]
    public async Task DamageIsNeverReadAsData(
        [Values("plan", "estimate", "level-0", "level-2")] string name,
        [Values("truncated", "empty", "flipped", "header", "missing")] string damage
    )
    {
        using var directory = new ScratchDirectory();
        var options = Problems.Options(0.2) with { RunDirectory = directory.Path };
        var whole = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        string path = directory[Path.Combine("run.hpmlmc", name)];
        Damage(path, damage);
        if (name == "plan")
        {
            Damage($"{path}.copy", damage);
        }

        if (name == "estimate")
        {
            Assert.That(() => Mlmc.Open(directory.Path), Throws.TypeOf<MlmcException>().With.Message.Contains(path));
        }
        else if (name == "plan" || damage != "missing")
        {
            Assert.That(
                (await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(Problems.Elliptic, options))).Message,
                Does.Contain(path)
            );
            File.Delete(path);
        }

        // This is the remedy that each error names.
        var mended = await Mlmc.EstimateAsync(Problems.Elliptic, options with { Overwrite = name == "plan" });
        Assert.That(mended.Bits(), Is.EqualTo(whole.Bits()));
        Assert.That(mended.Kinds().Contains(WarningKind.StoredSamplesMissing), Is.EqualTo(name.StartsWith("level")));
    }

    [Test]
    public async Task EitherCopyOfThePlanMendsTheOther(
        [Values("plan", "plan.copy")] string name,
        [Values("truncated", "empty", "flipped", "header", "missing")] string damage
    )
    {
        using var directory = new ScratchDirectory();
        var options = Problems.Options(0.2) with { RunDirectory = directory.Path };
        var whole = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        string path = directory[$"run.hpmlmc/{name}"];
        byte[] sound = File.ReadAllBytes(path);
        Damage(path, damage);
        Assert.That((await Mlmc.EstimateAsync(Problems.Elliptic, options)).Bits(), Is.EqualTo(whole.Bits()));
        Assert.That(File.ReadAllBytes(path), Is.EqualTo(sound));
    }

    [Test]
    public async Task PlanOfAnotherRunIsMended([Values("plan", "plan.copy")] string name, [Values(1, 2)] int seed)
    {
        using ScratchDirectory own = new(),
            other = new();
        var options = Problems.Options(0.5) with { RunDirectory = own.Path, Seed = 1 };
        var whole = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        await Mlmc.EstimateAsync(Problems.Elliptic, options with { RunDirectory = other.Path, Seed = seed });
        string path = own[$"run.hpmlmc/{name}"];
        byte[] sound = File.ReadAllBytes(path);
        File.Copy(other["run.hpmlmc/plan"], path, overwrite: true);
        Assert.That((await Mlmc.EstimateAsync(Problems.Elliptic, options)).Bits(), Is.EqualTo(whole.Bits()));
        Assert.That(File.ReadAllBytes(path), Is.EqualTo(sound));
    }

    [Test]
    public async Task PlansOfTwoRunsAreKeptWhereNoSampleTellsThemApart()
    {
        using ScratchDirectory own = new(),
            other = new();
        var options = Problems.Options(0.5) with { RunDirectory = own.Path };
        await Mlmc.EstimateAsync(Problems.Elliptic, options, null, new(canceled: true));
        await Mlmc.EstimateAsync(Problems.Elliptic, options with { RunDirectory = other.Path });
        string copy = own["run.hpmlmc/plan.copy"];
        byte[] sound = File.ReadAllBytes(copy);
        File.Copy(other["run.hpmlmc/plan"], own["run.hpmlmc/plan"], overwrite: true);
        var refusal = await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(Problems.Elliptic, options));
        Assert.That(refusal.Message, Does.Contain(copy).And.Contain("different runs"));
        Assert.That(File.ReadAllBytes(copy), Is.EqualTo(sound));
    }

    [Test]
    public async Task OlderPlanGivesWayToTheNewer([Values("plan", "plan.copy")] string name)
    {
        using var directory = new ScratchDirectory();
        var options = Problems.Options(0.5) with { RunDirectory = directory.Path };
        string path = directory[$"run.hpmlmc/{name}"];
        await Mlmc.EstimateAsync(Problems.Elliptic, options);
        byte[] older = File.ReadAllBytes(path);
        options = options with { Tolerance = 0.05 };
        var whole = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        byte[] newer = File.ReadAllBytes(path);
        File.WriteAllBytes(path, older);
        Assert.That((await Mlmc.EstimateAsync(Problems.Elliptic, options)).Bits(), Is.EqualTo(whole.Bits()));
        Assert.That(File.ReadAllBytes(path), Is.EqualTo(newer));
    }

    [Test]
    public async Task RunOfFormat1GetsACopyOfItsPlan()
    {
        using var directory = StoredRuns.Copy(1, SamplingMethod.MonteCarlo);
        var read = await StoredRuns.ReadAsync(SamplingMethod.MonteCarlo, directory.Path);
        File.Delete(directory["run.hpmlmc/plan"]);
        var mended = await StoredRuns.ReadAsync(SamplingMethod.MonteCarlo, directory.Path);
        Assert.That(mended.Bits(), Is.EqualTo(read.Bits()));
    }

    [Test]
    public async Task NewerFormatIsRefusedByName([Values("plan", "plan.copy")] string name)
    {
        using var directory = new ScratchDirectory();
        var options = Problems.Options(0.5) with { RunDirectory = directory.Path };
        await Mlmc.EstimateAsync(Problems.Elliptic, options);
        string path = directory[$"run.hpmlmc/{name}"];
        File.WriteAllText(path, File.ReadAllText(path).Replace("hpmlmc plan 3 ", "hpmlmc plan 4 "));
        Assert.That(
            (await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(Problems.Elliptic, options))).Message,
            Does.Contain("format 4")
        );
    }

    [Test]
    public void ChecksumIsTheStandardOne() => Assert.That(Storage.Crc32C.Of("123456789"u8), Is.EqualTo(0xE3069283));

    private static void Damage(string path, string damage)
    {
        byte[] bytes = File.ReadAllBytes(path);
        bytes[damage == "header" ? 3 : bytes.Length / 2] ^= (byte)(damage is "flipped" or "header" ? 4 : 0);
        File.WriteAllBytes(
            path,
            damage switch
            {
                "truncated" => bytes[..^1],
                "empty" => [],
                _ => bytes,
            }
        );
        if (damage == "missing")
        {
            File.Delete(path);
        }
    }
}
