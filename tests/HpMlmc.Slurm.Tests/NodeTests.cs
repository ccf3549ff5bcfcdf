using HpMlmc.Slurm.Allocation;

namespace HpMlmc.Slurm.Tests;

public class NodeTests
{
    [Test]
    public void CoresOfAnAllocationAreLentOnce()
    {
        var nodes = new Nodes(NodeCounts.Cores("4(x2),2"), [0, 0, 0]);
        var first = nodes.TryTake(new(3, 0, MaySpread: false));
        Assert.That(nodes.TryTake(new(5, 0, MaySpread: false)), Is.Null);
        Assert.That(nodes.TryTake(new(6, 0, MaySpread: true)), Is.EqualTo(new Share[] { new(1, 4, 0), new(2, 2, 0) }));
        Assert.That(nodes.TryTake(new(2, 0, MaySpread: true)), Is.Null);
        nodes.Return(first);
        Assert.That(nodes.TryTake(new(4, 0, MaySpread: false)), Is.EqualTo(new Share[] { new(0, 4, 0) }));
    }

    [Test]
    public void GpusAreLentOnceAndWithCoresOfTheirNode()
    {
        var nodes = new Nodes([8, 2, 2], [0, 2, 1]);
        var first = nodes.TryTake(new(1, 2, MaySpread: false));
        Assert.That(first, Is.EqualTo(new Share[] { new(1, 1, 2) }));
        Assert.That(nodes.TryTake(new(3, 1, MaySpread: false)), Is.Null);
        Assert.That(nodes.TryTake(new(1, 2, MaySpread: true)), Is.Null);
        Assert.That(nodes.TryTake(new(1, 1, MaySpread: false)), Is.EqualTo(new Share[] { new(2, 1, 1) }));
        Assert.That(nodes.HasGpusFor(new(1, 1, MaySpread: false)), Is.False);
        nodes.Return(first);
        Assert.That(nodes.HasGpusFor(new(1, 2, MaySpread: false)));
    }

    [TestCase("n1", "", new[] { 0 })]
    [TestCase("n[08-10]", "gpu:4(IDX:0-3)", new[] { 4, 4, 4 })]
    [TestCase("a-1,b[1,3]", "gpu:a100:2(IDX:0,2)", new[] { 2, 2, 2 })]
    [TestCase("r[1-2]n[1-2]", "gpu:2080:1(IDX:0),gpu:1g.5gb:2(IDX:1-2)", new[] { 3, 3, 3, 3 })]
    [TestCase("n1", "nic:2(IDX:0-1),gpu:1(IDX:3),gpumem:8,vgpu:4,shard:3(0/4,3/4)", new[] { 1 })]
    public void GpusAreReadForEachNode(string hosts, string gres, int[] expected)
    {
        string details = $"""
            JobId=7 JobName=study
               NumNodes=9 NumCPUs=4 NumTasks=1
               JOB_GRES=gpu:99
                 Nodes=first CPU_IDs=0-1 Mem=0 GRES=gpu:7(IDX:0-6)
                 Nodes={hosts} CPU_IDs=0,4-7 Mem=2000 GRES={gres}
               TresPerNode=gres:gpu:2
            """;
        Assert.That(NodeCounts.Gpus(details), Is.EqualTo(expected.Prepend(7)));
    }
}
