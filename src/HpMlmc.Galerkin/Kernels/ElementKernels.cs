using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// The kernels of a batch of elements. Each sweep is a method of its own, since the JIT does not optimise very long
/// ones.
/// </summary>
internal sealed class ElementKernels
{
    public ElementKernels(KernelShape shape, ElementKind kind)
    {
        (string Name, Action<KernelBuilder> Record)[] recipes =
        [
            (nameof(LiftRows), k => new VolumeKernels(k, shape, kind).LiftRows()),
            (nameof(SweepColumns), k => new VolumeKernels(k, shape, kind).SweepColumns()),
            (nameof(SweepRows), k => new VolumeKernels(k, shape, kind).SweepRows()),
            (nameof(AdvanceRows), k => new UpdateKernels(k, shape, kind).AdvanceRows()),
            (nameof(TestColumns), k => new UpdateKernels(k, shape, kind).TestColumns()),
            (nameof(Traces), k => new UpdateKernels(k, shape, kind).Traces()),
            (nameof(StepLimit), k => new UpdateKernels(k, shape, kind).StepLimit()),
            (nameof(Limit), k => new LimiterKernel(k, shape, kind).Limit()),
        ];

        // Every worker of an estimate waits for these, so the cores are free.
        var kernels = new Kernel[recipes.Length];
        Parallel.For(0, recipes.Length, i => kernels[i] = new(recipes[i].Name, shape.Format, recipes[i].Record));
        (LiftRows, SweepColumns, SweepRows, AdvanceRows) = (kernels[0], kernels[1], kernels[2], kernels[3]);
        (TestColumns, Traces, StepLimit, Limit) = (kernels[4], kernels[5], kernels[6], kernels[7]);
    }

    public Kernel LiftRows { get; }

    public Kernel SweepColumns { get; }

    public Kernel SweepRows { get; }

    public Kernel AdvanceRows { get; }

    public Kernel TestColumns { get; }

    public Kernel Traces { get; }

    public Kernel StepLimit { get; }

    public Kernel Limit { get; }
}
