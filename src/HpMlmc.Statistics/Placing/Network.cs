using System.Numerics;
using System.Runtime.InteropServices;

namespace HpMlmc.Statistics;

/// <summary>A small neural network that learns on which side of a threshold points in normal scores lie.</summary>
/// <remarks>
/// It is piecewise linear, so it follows corners and cliffs in any direction, and takes a few points on the far side
/// for a half-space. It learns the points' heights as a second task, which shows it the directions that matter. It has
/// two hidden layers, and is trained by Adam with decay on the squared hinge loss. It is not thread-safe.
/// </remarks>
internal sealed class Network
{
    static float Env(string n, float d) => Environment.GetEnvironmentVariable(n) is { } s ? float.Parse(s) : d;
    private static readonly int Steps = (int)Env("STEPS", 2000);
    private const int Batch = 32;
    private static readonly float Rate = Env("RATE", 0.05f);
    private static readonly float Decay = Env("DECAY", 0.01f);
    private static readonly float HeightWeight = Env("HW", 2f);

    // Scores are divided by this, which brings those of a far tail to about 1.
    private const float Unit = 3;

    private readonly int _inputs;

    // The rows of the first layer, those of the second, its bias, and the rows for the side and the height.
    private readonly Lanes[] _weights;
    private readonly float[] _points;
    private readonly Lanes[] _first = new Lanes[Batch];
    private readonly Lanes[] _second = new Lanes[Batch];

    /// <param name="sides">The points short of the threshold, and those beyond it.</param>
    /// <param name="dimension">The number of scores.</param>
    /// <param name="random">Gives the first weights and the order of the points.</param>
    public Network(Example[][] sides, int dimension, CounterSequence random)
    {
        _inputs = dimension + 1;
        (_weights, _points) = (new Lanes[_inputs + Lanes.Count + 3], new float[Batch * _inputs]);
        var numbers = Lanes.Numbers(_weights);
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = (float)(Ziggurat.Next(ref random) / Math.Sqrt(i < _inputs * Lanes.Count ? _inputs : Lanes.Count)) * Env0;
        }

        Train([.. sides.Where(side => side.Length > 0)], ref random);
    }
    private static readonly float Env0 = Env("INIT", 0.5f);

    private Span<Lanes> Middle => _weights.AsSpan(_inputs, Lanes.Count);

    /// <summary>The side of a point: about 1 or more beyond the threshold, and about −1 or less short of it.</summary>
    public double At(double[] scores)
    {
        Forward(0, scores);
        return Side(0);
    }

    private float Side(int slot) => (_second[slot] * _weights[^2]).Sum() - 1;

    private void Forward(int slot, double[] scores)
    {
        var point = _points.AsSpan(slot * _inputs, _inputs);
        for (int i = 0; i < scores.Length; i++)
        {
            point[i] = (float)scores[i] * (1 / Unit);
        }

        point[^1] = 1;
        var sum = Lanes.Combine(_weights.AsSpan(0, _inputs), point);
        _first[slot] = sum.Where(sum);
        sum = Lanes.Combine(Middle, Lanes.Numbers(_first.AsSpan(slot, 1))) + _weights[^3];
        _second[slot] = sum.Where(sum);
    }

    private void Train(Example[][] sides, ref CounterSequence random)
    {
        Lanes[] Rows(int count) => new Lanes[count];
        var (gradient, velocity) = (Rows(_weights.Length), Rows(_weights.Length));
        var (ofFirst, ofSecond, transposed) = (Rows(Batch), Rows(Batch), Rows(Lanes.Count));
        for (int step = 0; step < Steps; step++)
        {
            Transpose(Lanes.Numbers(Middle), Lanes.Numbers(transposed));
            gradient.AsSpan(^3).Clear();
            for (int slot = 0; slot < Batch; slot++)
            {
                // Both sides get half of the batch, however few points one has.
                var side = sides[slot % sides.Length];
                var example = side[(int)(random.NextUniform() * side.Length)];
                Forward(slot, example.Scores);
                float sign = example.IsBeyond ? 1 : -1;
                float bySide = -sign * Math.Clamp(1 - (sign * Side(slot)), 0, 3);
                float byHeight = HeightWeight * Math.Clamp((_second[slot] * _weights[^1]).Sum() - (float)example.Height, -1, 1);
                ofSecond[slot] = ((bySide * _weights[^2]) + (byHeight * _weights[^1])).Where(_second[slot]);
                ofFirst[slot] = Lanes.Combine(transposed, Lanes.Numbers(ofSecond.AsSpan(slot, 1))).Where(_first[slot]);
                gradient[^3] += ofSecond[slot];
                gradient[^2] += bySide * _second[slot];
                gradient[^1] += byHeight * _second[slot];
            }

            for (int i = 0; i < _inputs; i++)
            {
                gradient[i] = Lanes.Combine(ofFirst, _points.AsSpan(i), _inputs);
            }

            for (int i = 0; i < Lanes.Count; i++)
            {
                gradient[_inputs + i] = Lanes.Combine(ofSecond, Lanes.Numbers(_first)[i..], Lanes.Count);
            }

            // A steep slope is cut, and the rate falls to nothing, which averages the batches' noise out.
            float square = 0;
            foreach (var row in gradient)
            {
                square += (row * row).Sum();
            }

            float rate = Rate * (1 - ((float)step / Steps)), scale = 1 / Math.Max(Batch, MathF.Sqrt(square) / Clip);
            for (int i = 0; i < _weights.Length; i++)
            {
                velocity[i] = (0.9f * velocity[i]) + (scale * gradient[i]) + (Decay * _weights[i]);
                _weights[i] += -rate * velocity[i];
            }
        }
    }
    private static readonly float Clip = Env("CLIP", 1);

    private static void Transpose(ReadOnlySpan<float> from, Span<float> to)
    {
        for (int i = 0; i < from.Length; i++)
        {
            to[(i % Lanes.Count * Lanes.Count) + (i / Lanes.Count)] = from[i];
        }
    }

    /// <summary>A point, its side, and its height above the threshold on a scale of about 1.</summary>
    internal readonly record struct Example(double[] Scores, bool IsBeyond, double Height);
}
