namespace HpMlmc.Slurm.Tests;

/// <summary>A small stored run of the elliptic problem, to send through a stand-in for Slurm.</summary>
public abstract class EllipticFixture : ScratchFixture
{
    protected MlmcOptions Options => Problems.Options(0.4) with { RunDirectory = Scratch.Path, Threads = 1 };

    protected async Task AssertLocalBitsAsync(MlmcResult result) =>
        Assert.That(
            result.Bits(),
            Is.EqualTo((await Mlmc.EstimateAsync(Problems.Elliptic, Options with { RunDirectory = null })).Bits())
        );
}
