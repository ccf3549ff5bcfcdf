using HpMlmc.Flow;
using HpMlmc.Galerkin;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's examples of schemes and precisions.</summary>
public class PrecisionSnippets
{
    [Test]
    public void Hierarchies()
    {
        var mesh = Mesh.PeriodicBox(new(0, 0), new(1, 1), 2, 2);
        var fast = FlowHierarchy
            .HP(mesh, degree: 2, levelCount: 3)
            .WithScheme(RungeKuttaScheme.LongStep)
            .WithPrecision(FlowPrecision.Single);
        var mixed = new FlowHierarchy(3, level => new Discretization(mesh.Refine(1 << level), degree: 2 + level)
        {
            Precision = level < 1 ? FlowPrecision.Single : FlowPrecision.Double,
        });

        Assert.That(fast[2].ToString(), Is.EqualTo("64 elements, degree 4, single precision"));
        Assert.That(mixed[2].ToString(), Is.EqualTo("64 elements, degree 4"));
    }
}
