namespace HpMlmc.Samples.Tests;

public class CostlyResumeTests : StudyFixture
{
    [Test]
    public async Task OnlyAnotherCommandWarnsWhileTheRevisionStays()
    {
        async Task<bool> WarnsAsync(string revision, string more)
        {
            File.WriteAllText(Scratch["revision"], revision);
            var ending = await Sample.RunAsync(Study($"samples=2 {more}", $"costly={Scratch["revision"]}"));
            return ending.Succeeded().Contains(nameof(WarningKind.StoredSamplesUnchecked));
        }

        Assert.That(await WarnsAsync("v1", "probe=1"), Is.False);
        Assert.That(await WarnsAsync("v1", "probe=1"), Is.False);
        Assert.That(await WarnsAsync("v1", "probe=2"), Is.True);
        Assert.That(await WarnsAsync("v1", "probe=1"), Is.True, "The other command may have added samples.");
        Assert.That(await WarnsAsync("v2", "probe=1"), Is.False, "A new revision has a sample repeated.");
        Assert.That(await WarnsAsync("v2", "probe=1"), Is.False);
    }
}
