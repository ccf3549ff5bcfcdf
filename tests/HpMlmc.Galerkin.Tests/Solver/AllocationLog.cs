namespace HpMlmc.Galerkin.Tests;

/// <summary>The bytes that the solving thread has allocated, at each report.</summary>
internal sealed class AllocationLog : IProgress<double>
{
    public List<long> Bytes { get; } = new(1000);

    public void Report(double value) => Bytes.Add(GC.GetAllocatedBytesForCurrentThread());
}
