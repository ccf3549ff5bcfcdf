namespace HpMlmc.TestSupport;

/// <summary>Gives each test a new directory.</summary>
public abstract class ScratchFixture
{
    private protected ScratchDirectory Scratch { get; private set; }

    [SetUp]
    public void MakeDirectory() => Scratch = new();

    [TearDown]
    public void DeleteDirectory() => Scratch.Dispose();
}
