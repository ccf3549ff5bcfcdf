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
            (nameof(PredictRows), k => new UpdateKernels(k, shape, kind).PredictRows()),
        ];
        recipes = shape.IsMultirate ? recipes : recipes[..^1];

        // Every worker of an estimate waits for these, so the cores are free. This thread takes what the pool has not.
        // Parallel.For is avoided: the runtime compiles a reflection stub for its event source, under Wine 8 only at
        // the second attempt, and .NET 10 crashes on what the first has left when it collects that stub.
        var pending = Array.ConvertAll(recipes, recipe => new Lazy<Kernel>(() =>
            new(recipe.Name, shape.Format, recipe.Record)
        ));
        int taken = -1;
        void CompileRest()
        {
            while (Interlocked.Increment(ref taken) is int next && next < pending.Length)
            {
                _ = pending[next].Value;
            }
        }

        for (int helper = 1; helper < Math.Min(Environment.ProcessorCount, pending.Length); helper++)
        {
            _ = Task.Run(CompileRest);
        }

        CompileRest();
        var kernels = Array.ConvertAll(pending, kernel => kernel.Value);
        (LiftRows, SweepColumns, SweepRows, AdvanceRows) = (kernels[0], kernels[1], kernels[2], kernels[3]);
        (TestColumns, Traces, StepLimit, Limit) = (kernels[4], kernels[5], kernels[6], kernels[7]);
        PredictRows = shape.IsMultirate ? kernels[8] : AdvanceRows;
    }

    public Kernel LiftRows { get; }

    public Kernel SweepColumns { get; }

    public Kernel SweepRows { get; }

    public Kernel AdvanceRows { get; }

    /// <summary>Only a multirate scheme has one of its own.</summary>
    public Kernel PredictRows { get; }

    public Kernel TestColumns { get; }

    public Kernel Traces { get; }

    public Kernel StepLimit { get; }

    public Kernel Limit { get; }
}
