using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Sampling;

/// <summary>Computes single samples of one level, in buffers that it reuses. It is not thread-safe.</summary>
internal sealed class SampleEvaluator(Study study, int level, SolveContext context)
{
    private readonly LevelLayout _layout = study.Layout(level);
    private readonly RandomStream _random = new();
    private readonly double[] _pair = new double[(level > 0 ? 2 : 1) * study.Layout(level).Length];
    private readonly double[] _below = new double[study.Layout(level).Below?.Length ?? 0];
    private readonly double[] _correction = new double[study.Layout(level).Length];

    public int Level => level;

    /// <summary>The latest sample's fine values, followed above level 0 by its coarse ones.</summary>
    public ReadOnlySpan<double> Pair => _pair;

    public ReadOnlySpan<double> Correction => _correction;

    public static SampleValues RunAlone(MlmcModel model, SampleId sample)
    {
        int levels = model.LevelCount ?? Study.MostLevels;
        if (sample.Level < 0 || sample.Level >= levels || sample.Index < 0 || sample.Replicate < 0
            || (sample.Replicate is not null && model.Inputs is null))
        {
            throw new ArgumentException($"The model, with {levels} levels, has no {sample}.", nameof(sample));
        }

        var study = new Study(model, new MlmcOptions { Seed = sample.Seed, Tolerance = 1 });
        var stream = new SampleStream(sample.Level, sample.Replicate ?? SampleStream.PlainReplicate);
        var context = new SolveContext();
        try
        {
            var evaluator = new SampleEvaluator(study, sample.Level, context);
            evaluator.Evaluate(stream, sample.Index);
            int length = evaluator._layout.Length;
            return new SampleValues
            {
                Input = InputOf(study, stream, sample.Index),
                Fine = [.. evaluator.Pair[..length]],
                Coarse = [.. evaluator.Pair[length..]],
            };
        }
        finally
        {
            context.DisposeScratch();
        }
    }

    public static InputSample InputOf(Study study, SampleStream stream, long index) => study.Model.Inputs switch
    {
        null => default,
        var inputs when stream.IsPlain => inputs.Draw(study.Options.Seed, stream.Level, index),
        var inputs => inputs.DrawQuasi(study.Options.Seed, stream.Level, stream.Replicate, index),
    };

    /// <summary>Computes a sample, and tells whether all its values are finite.</summary>
    public bool Evaluate(SampleStream stream, long index)
    {
        Span<double> fine = _pair.AsSpan(0, _correction.Length);
        Span<double> coarse = _pair.AsSpan(_correction.Length);

        // A value that the quantity forgets to write must not be the last sample's.
        _pair.AsSpan().Fill(double.NaN);
        _below.AsSpan().Fill(double.NaN);
        if (study.Model.Inputs is null)
        {
            _random.Reset(study.Options.Seed, level, index);
        }

        context.Sample = stream.Sample(study.Options.Seed, index);
        study.Model.Evaluate(_layout, new SampleSource(InputOf(study, stream, index), _random, context), fine, _below);
        context.Timer.Stop();
        if (level > 0)
        {
            // A prolongation may accumulate into its target, or write only the entries that are not zero.
            coarse.Clear();
            _layout.Prolong(_below, coarse);
        }

        bool finite = true;
        for (int i = 0; i < _correction.Length; i++)
        {
            _correction[i] = coarse.IsEmpty ? fine[i] : fine[i] - coarse[i];
            finite &= double.IsFinite(_correction[i]);
        }

        return finite;
    }

    /// <summary>Says which value of the latest sample is not finite.</summary>
    public string DescribeNonFinite()
    {
        int at = Array.FindIndex(_below, value => !double.IsFinite(value));
        if (at >= 0)
        {
            return Invariant($"{_layout.Below!.NameOf(at)} is {_below[at]}.");
        }

        at = Array.FindIndex(_correction, value => !double.IsFinite(value));
        return double.IsFinite(_pair[at])
            ? Invariant($"the correction of {_layout.NameOf(at)} is {_correction[at]}.")
            : Invariant($"{_layout.NameOf(at)} is {_pair[at]}.");
    }
}
