using FsCheck;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Tests;

/// <summary>The compiler carries every result, so it is held against an interpreter on random kernels.</summary>
[TestFixture(128, false)]
[TestFixture(256, false)]
[TestFixture(512, false)]
[TestFixture(128, true)]
[TestFixture(256, true)]
[TestFixture(512, true)]
public class CompilerTests(int bits, bool isSingle)
{
    private const int Vectors = RandomLoop.MostPasses * RandomLoop.Stride;

    // Twice the unit of rounding, since the interpreter rounds too.
    private readonly double _unit = Math.ScaleB(1, isSingle ? -23 : -52);
    private readonly VectorFormat _format = new(bits, isSingle);

    [FsCheck.NUnit.Property(Replay = "3,5", MaxTest = 40, QuietOnSuccess = true)]
    public void KernelAgreesWithTheInterpreter(DoNotSize<int> seed) => Compare(seed.Item);

    [Test]
    public void BoundsAreTightEnoughToCatchAFault() => Assert.That(ShareOfTightBounds(10), Is.GreaterThan(0.9));

    [Test, Explicit, Category("Slow")]
    public void ManyKernelsAgreeWithTheInterpreter() => Assert.That(ShareOfTightBounds(1000), Is.GreaterThan(0.9));

    private double ShareOfTightBounds(int kernels) =>
        Enumerable
            .Range(0, kernels)
            .SelectMany(Compare)
            .Average(number => number.Error <= 1e4 * _unit * (1 + Math.Abs(number.Value)) ? 1 : 0);

    /// <returns>The results that were computed rather than copied.</returns>
    private unsafe IEnumerable<Bounded> Compare(int seed)
    {
        var (random, width) = (new Random(seed), _format.Width);
        RandomLoop[] loops = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => new RandomLoop(random))];
        int[] permutation = [.. Enumerable.Range(0, width).Select(_ => random.Next(width))];
        Bounded[] Draw() => [.. permutation.Select(_ => new Bounded(3 * random.NextSingle() - 1.5f, 0))];
        Bounded[][][] memory =
        [
            .. Enumerable.Range(0, 2).Select(_ => Enumerable.Range(0, Vectors).Select(_ => Draw()).ToArray()),
        ];

        var arena = new Arena(_format);
        void** arrays = arena.TakeFrame(3);
        foreach (var (array, vectors) in memory.Index())
        {
            arrays[array] = arena.Interleave(lane => [.. vectors.Select(vector => vector[lane].Value)]).Start;
        }

        var pattern = arena.Take(1);
        arrays[RandomLoop.Pattern] = pattern.Start;
        foreach (var (lane, source) in permutation.Index())
        {
            pattern.SetSource(lane, source);
        }

        new Kernel("Random", _format, kernel => Array.ForEach(loops, loop => loop.Record(kernel))).Run(arrays);
        Array.ForEach(loops, loop => loop.Interpret(memory, permutation, _unit));
        for (int i = 0; i < 2 * Vectors * width; i++)
        {
            var (array, number) = Math.DivRem(i, Vectors * width);
            var expected = memory[array][number / width][number % width];
            double actual = new Numbers(arrays[array], _format)[number];
            if (!double.IsNaN(expected.Error) && !(Math.Abs(actual - expected.Value) <= expected.Error))
            {
                Assert.Fail($"Seed {seed}, array {array}, vector {number / width}: {actual}, not {expected}.");
            }
        }

        GC.KeepAlive(arena);
        return memory.SelectMany(vectors => vectors.SelectMany(lanes => lanes)).Where(number => number.Error != 0);
    }
}
