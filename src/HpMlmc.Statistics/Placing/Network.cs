namespace HpMlmc.Statistics;

/// <summary>A small neural network that learns on which side of a threshold points in normal scores lie.</summary>
/// <remarks>
/// It is piecewise linear, so it follows corners and cliffs in any direction, and takes a few points on the far side
/// for a half-space. It learns the points' heights as a second task, which shows it the directions that matter. It has
/// two hidden layers, and is trained by gradient descent with momentum on the squared hinge loss. It is not
/// thread-safe.
/// </remarks>
internal sealed class Network
{
    // Each example is seen about as often as a batch is large.
    private const int FewestSteps = 1400;
    private const int MostSteps = 6000;
    private const int Batch = 32;
    private const float Rate = 0.05f;
    private const float Momentum = 0.9f;

    // The weights start small and decay, so that the units share a few directions. The decay goes with the scores for
    // each example, as a prior would, between two bounds.
    private const float FirstSize = 0.5f;
    private const float DecayPerScore = 0.4f;
    private const float LeastDecay = 0.002f;
    private const float MostDecay = 0.02f;

    // A height tells more than a side does, and counts so many times as much.
    private const float HeightWeight = 2;

    // No example pulls harder than one that is off by this much, so that noise does not bend the edge.
    private const float MostSideMiss = 3;

    // Scores are divided by this, which brings those of a far tail to about 1.
    private const float Unit = 3;

    private readonly int _inputs;

    // The rows of the first layer, those of the second, its bias, and the rows for the side and the height.
    private readonly UnitRow[] _weights;
    private readonly float[] _points;
    private readonly UnitRow[] _first = new UnitRow[Batch];
    private readonly UnitRow[] _second = new UnitRow[Batch];

    /// <param name="sides">The points short of the threshold, and those beyond it.</param>
    /// <param name="dimension">The number of scores.</param>
    /// <param name="random">Gives the first weights and the order of the points.</param>
    public Network(Example[][] sides, int dimension, CounterSequence random)
    {
        _inputs = dimension + 1;
        (_weights, _points) = (new UnitRow[_inputs + UnitRow.Count + 3], new float[Batch * _inputs]);
        var numbers = UnitRow.Numbers(_weights);
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] =
                (float)(Ziggurat.Next(ref random) / Math.Sqrt(i < _inputs * UnitRow.Count ? _inputs : UnitRow.Count))
                * FirstSize;
        }

        Train([.. sides.Where(side => side.Length > 0)], ref random);
    }

    private Span<UnitRow> Middle => _weights.AsSpan(_inputs, UnitRow.Count);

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
        var sum = UnitRow.Combine(_weights.AsSpan(0, _inputs), point);
        _first[slot] = sum.Where(sum);
        sum = UnitRow.Combine(Middle, UnitRow.Numbers(_first.AsSpan(slot, 1))) + _weights[^3];
        _second[slot] = sum.Where(sum);
    }

    private void Train(Example[][] sides, ref CounterSequence random)
    {
        UnitRow[] Rows(int count) => new UnitRow[count];
        var (gradient, velocity) = (Rows(_weights.Length), Rows(_weights.Length));
        var (ofFirst, ofSecond, transposed) = (Rows(Batch), Rows(Batch), Rows(UnitRow.Count));
        int examples = sides.Sum(side => side.Length);
        float decay = Math.Clamp(DecayPerScore * _inputs / examples, LeastDecay, MostDecay);
        int steps = Math.Clamp(examples, FewestSteps, MostSteps);
        for (int step = 0; step < steps; step++)
        {
            Transpose(UnitRow.Numbers(Middle), UnitRow.Numbers(transposed));
            gradient.AsSpan(^3).Clear();
            for (int slot = 0; slot < Batch; slot++)
            {
                // Both sides get half of the batch, however few points one has.
                var side = sides[slot % sides.Length];
                var example = side[(int)(random.NextUniform() * side.Length)];
                Forward(slot, example.Scores);
                float sign = example.IsBeyond ? 1 : -1;
                float bySide = -sign * Math.Clamp(1 - (sign * Side(slot)), 0, MostSideMiss);
                float byHeight =
                    HeightWeight * Math.Clamp((_second[slot] * _weights[^1]).Sum() - (float)example.Height, -1, 1);
                ofSecond[slot] = ((bySide * _weights[^2]) + (byHeight * _weights[^1])).Where(_second[slot]);
                ofFirst[slot] = UnitRow
                    .Combine(transposed, UnitRow.Numbers(ofSecond.AsSpan(slot, 1)))
                    .Where(_first[slot]);
                gradient[^3] += ofSecond[slot];
                gradient[^2] += bySide * _second[slot];
                gradient[^1] += byHeight * _second[slot];
            }

            for (int i = 0; i < _inputs; i++)
            {
                gradient[i] = UnitRow.Combine(ofFirst, _points.AsSpan(i), _inputs);
            }

            for (int i = 0; i < UnitRow.Count; i++)
            {
                gradient[_inputs + i] = UnitRow.Combine(ofSecond, UnitRow.Numbers(_first)[i..], UnitRow.Count);
            }

            // A steep slope is cut, and the rate falls to nothing, which averages the batches' noise out.
            float square = 0;
            foreach (var row in gradient)
            {
                square += (row * row).Sum();
            }

            float rate = Rate * (1 - ((float)step / steps));
            float scale = 1 / Math.Max(Batch, MathF.Sqrt(square));
            for (int i = 0; i < _weights.Length; i++)
            {
                velocity[i] = (Momentum * velocity[i]) + (scale * gradient[i]) + (decay * _weights[i]);
                _weights[i] += -rate * velocity[i];
            }
        }
    }

    private static void Transpose(ReadOnlySpan<float> from, Span<float> to)
    {
        for (int i = 0; i < from.Length; i++)
        {
            to[(i % UnitRow.Count * UnitRow.Count) + (i / UnitRow.Count)] = from[i];
        }
    }

    /// <summary>A point, its side, and its height above the threshold on a scale of about 1.</summary>
    internal readonly record struct Example(double[] Scores, bool IsBeyond, double Height);
}
