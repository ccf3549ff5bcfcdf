using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Tests;

/// <summary>
/// A random loop of formulas, loads and stores. It is recorded for the compiler, and also interpreted lane by lane in
/// plain arithmetic, which shares no code with the compiler.
/// </summary>
internal sealed class RandomLoop
{
    /// <summary>The kernel's arrays: one that a loop walks along, one that it keeps to, and a permutation.</summary>
    public const int Moving = 0,
        Fixed = 1,
        Pattern = 2;

    public const int MostPasses = 4,
        Stride = Slots + MostSteps;

    // With so few places, loads and stores often meet.
    private const int Slots = 12,
        MostSteps = 200;

    // The compiler treats 0, 1 and negative constants specially.
    private static readonly double[] Constants = [0, 0, 1, 1, -1, 2, -0.5, 0.1, -1.7];

    private readonly int _passes;
    private readonly double[] _table;
    private readonly Step[] _steps;
    private readonly int _interleaved;
    private readonly bool _isCrowded;

    public RandomLoop(Random random)
    {
        _passes = random.Next(1, MostPasses + 1);
        _table = [.. Enumerable.Range(0, _passes).Select(_ => random.NextDouble())];

        int length = random.GetItems([6, 40, MostSteps], 1)[0];
        int reach = random.GetItems([5, 20, MostSteps], 1)[0];
        var kinds = Enum.GetValues<Kind>();
        _steps = new Step[length];
        for (int i = 0; i < length; i++)
        {
            int Earlier() => i - 1 - random.Next(Math.Min(i, reach));
            var kind =
                i <= length / 10 ? Kind.Load
                : i == length - 1 ? Kind.Store
                : kinds[random.Next(kinds.Length)];
            _steps[i] = new(kind, [Earlier(), Earlier(), Earlier(), Earlier()], random.Next(2), random.Next(Slots));
        }

        (_interleaved, _isCrowded) = (random.Next(3), random.Next(2) == 0);
    }

    private enum Kind
    {
        Load,
        Store,
        Compute,
        Constant,
        Table,
        Repeat,
        Negate,
        Add,
        Subtract,
        Multiply,
        AddProduct,
        SubtractProduct,
        Divide,
        DivideByConstant,
        Abs,
        Sqrt,
        Pow,
        Min,
        Max,
        Where,
        Permute,
    }

    public void Record(KernelBuilder kernel)
    {
        var table = kernel.Table(_table);
        kernel.Repeat(_passes, pass =>
        {
            var values = new Lanes[_steps.Length];
            for (int i = 0; i < _steps.Length; i++)
            {
                var step = Resolve(i);
                Lanes In(int k) => values[step.Inputs[k]];
                var index = step.Array == Moving ? pass * Stride + step.Offset : step.Offset;
                if (step.Kind == Kind.Store)
                {
                    kernel.Array(step.Array)[index] = In(0);
                }
                else if (step.Kind == Kind.Compute)
                {
                    kernel.Interleave(_interleaved, k => kernel.Compute([In(k)]));
                }

                values[i] = step.Kind switch
                {
                    Kind.Load => kernel.Array(step.Array)[index],
                    Kind.Store or Kind.Compute => In(0),
                    Kind.Constant => step.Constant,
                    Kind.Table => table[pass],
                    Kind.Negate => -In(0),
                    Kind.Add => In(0) + In(1),
                    Kind.Subtract => In(0) - In(1),
                    Kind.Multiply => In(0) * In(1),
                    Kind.AddProduct => In(0) * In(1) + In(2),
                    Kind.SubtractProduct => In(0) * In(1) - In(2),
                    Kind.Divide => In(0) / (Lanes.Abs(In(1)) + 1),
                    Kind.DivideByConstant => In(0) / (step.Constant - 3),
                    Kind.Abs => Lanes.Abs(In(0)),
                    Kind.Sqrt => Lanes.Sqrt(Lanes.Abs(In(0)) + 1),
                    Kind.Pow => Lanes.Pow(Lanes.Abs(In(0)) + 1, step.Constant / 2),
                    Kind.Min => Lanes.Min(In(0), In(1)),
                    Kind.Max => Lanes.Max(In(0), In(1)),
                    Kind.Where => Lanes.Where(step.Array == 0 ? In(0) < In(1) : In(1) > In(0), In(2), In(3)),
                    _ => Lanes.Permute(In(0), kernel.Array(Pattern)[0]),
                };
                kernel.Compute(_isCrowded ? [values[i]] : []);
            }

            // Storing every value at the end keeps far more of them alive than there are registers.
            kernel.Array(Moving).From(pass * Stride + Slots).Write(_isCrowded ? values : []);
        });
    }

    /// <param name="memory">[array][vector][lane], which is changed in place.</param>
    /// <param name="permutation">The lane that each lane takes its value from.</param>
    /// <param name="unit">The relative size of one rounding.</param>
    public void Interpret(Bounded[][][] memory, int[] permutation, double unit)
    {
        for (int pass = 0; pass < _passes; pass++)
        {
            var values = new Bounded[_steps.Length][];
            for (int i = 0; i < _steps.Length; i++)
            {
                var step = Resolve(i);
                int index = step.Array == Moving ? pass * Stride + step.Offset : step.Offset;
                values[i] = step.Kind switch
                {
                    Kind.Load => memory[step.Array][index],
                    Kind.Store => memory[step.Array][index] = values[step.Inputs[0]],
                    Kind.Compute => values[step.Inputs[0]],
                    Kind.Permute => [.. permutation.Select(lane => values[step.Inputs[0]][lane])],
                    _ =>
                    [
                        .. permutation.Select((_, lane) => Apply(step, k => values[step.Inputs[k]][lane], pass, unit)),
                    ],
                };
            }

            if (_isCrowded)
            {
                values.CopyTo(memory[Moving], pass * Stride + Slots);
            }
        }
    }

    private Bounded Apply(Step step, Func<int, Bounded> input, int pass, double unit)
    {
        Bounded Abs(int k) => input(k) with { Value = Math.Abs(input(k).Value) };
        Bounded AboveOne(int k) => (Abs(k) + new Bounded(1, 0)).Rounded(unit);
        Bounded Product() => (input(0) * input(1)).Rounded(unit);
        Bounded Pick(Func<double, double, double> pick) =>
            new(pick(input(0).Value, input(1).Value), Math.Max(input(0).Error, input(1).Error));

        // The runtime's logarithm and exponential each round a few times, and the one's error grows in the other.
        double power = 8 * (1 + Math.Log(AboveOne(0).Value));
        return (
            step.Kind switch
            {
                Kind.Constant => new(step.Constant, 0),
                Kind.Table => new(_table[pass], 0),
                Kind.Negate => -input(0),
                Kind.Add => input(0) + input(1),
                Kind.Subtract => input(0) + -input(1),
                Kind.Multiply => input(0) * input(1),
                Kind.AddProduct => Product() + input(2),
                Kind.SubtractProduct => Product() + -input(2),
                Kind.Divide => input(0) * AboveOne(1).Map(x => 1 / Math.Max(x, 1)).Rounded(unit),
                Kind.DivideByConstant => input(0) * new Bounded(1 / (step.Constant - 3), 0).Rounded(unit),
                Kind.Abs => Abs(0),
                Kind.Sqrt => AboveOne(0).Map(x => Math.Sqrt(Math.Max(x, 1))),
                Kind.Pow => AboveOne(0).Map(x => Math.Pow(Math.Max(x, 1), step.Constant / 2)).Rounded(power * unit),
                Kind.Min => Pick(Math.Min),
                Kind.Max => Pick(Math.Max),
                _ => Bounded.Choose(input(0) + -input(1), input(2), input(3)),
            }
        ).Rounded(unit);
    }

    // A repeat does an earlier step again, which gives the compiler equal values to share.
    private Step Resolve(int i) => _steps[i].Kind == Kind.Repeat ? Resolve(_steps[i].Inputs[0]) : _steps[i];

    private sealed record Step(Kind Kind, int[] Inputs, int Array, int Offset)
    {
        public double Constant => Constants[Offset % Constants.Length];
    }
}
