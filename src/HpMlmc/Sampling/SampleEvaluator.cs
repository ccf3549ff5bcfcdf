using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Sampling;

/// <summary>Computes single samples of one level, in buffers that it reuses. It is not thread-safe.</summary>
internal sealed class SampleEvaluator(Study study, int level, SolveContext context)
{
    private readonly LevelLayout _layout = study.Layout(level);
    private readonly LevelLayout _alone = study.Layout(level).Alone();
    private readonly RandomStream _random = new();
    private readonly double[] _pair = new double[(level > 0 ? 2 : 1) * study.Layout(level).Length];
    private readonly double[] _below = new double[study.Layout(level).Below?.Length ?? 0];
    private readonly double[] _correction = new double[study.Layout(level).Length];
    private readonly RowLayout? _rowLayout = study.Row(level);
    private readonly double[] _row = new double[study.Row(level)?.Width ?? 0];
    private readonly double? _statedWork = study.Table is null ? null : study.StatedWork(level);
    private readonly PickFreeze? _pickFreeze = study.Table?.Groups.Count > 0 ? new PickFreeze(study, level) : null;
    private double[] _fitRow = [];

    public int Level => level;

    /// <summary>The latest sample's fine values, followed above level 0 by its coarse ones.</summary>
    public ReadOnlySpan<double> Pair => _pair;

    public ReadOnlySpan<double> Correction => _correction;

    public static SampleValues RunAlone(MlmcModel model, SampleId sample)
    {
        int levels = model.LevelCount ?? Study.MostLevels;
        if (
            sample.Level < 0
            || sample.Level >= levels
            || sample.Index < 0
            || sample.Replicate < 0
            || (sample.Replicate is not null && sample.IsFitPoint)
            || (model.Inputs is null && SampleStream.Of(sample) != SampleStream.Plain(sample.Level))
        )
        {
            throw new ArgumentException($"The model, with {levels} levels, has no {sample}.", nameof(sample));
        }

        var study = new Study(model, new MlmcOptions { Seed = sample.Seed, Tolerance = 1 });
        var stream = SampleStream.Of(sample);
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
                Coarse = stream.IsAlone ? [] : [.. evaluator.Pair[length..]],
            };
        }
        finally
        {
            context.DisposeScratch();
        }
    }

    public static InputSample InputOf(Study study, SampleStream stream, long index) =>
        study.Model.Inputs switch
        {
            null => default,
            var inputs when stream.IsPlain => inputs.Draw(study.Options.Seed, stream.Level, index),
            var inputs when stream.IsFit => inputs.DrawFitPoint(study.Options.Seed, stream.Level, index),
            var inputs => inputs.DrawQuasi(study.Options.Seed, stream.Level, stream.Replicate, index),
        };

    /// <summary>Computes a sample, and tells whether all its values are finite.</summary>
    public bool Evaluate(SampleStream stream, long index)
    {
        var fine = _pair.AsSpan(0, _correction.Length);
        var coarse = _pair.AsSpan(_correction.Length);

        // A value that the quantity forgets to write must not be the last sample's.
        _pair.AsSpan().Fill(double.NaN);
        _below.AsSpan().Fill(stream.IsAlone ? 0 : double.NaN);
        if (study.Model.Inputs is null)
        {
            _random.Reset(study.Options.Seed, level, index);
        }

        context.Sample = stream.Sample(study.Options.Seed, index);
        var source = new SampleSource(InputOf(study, stream, index), _random, context);
        study.Model.Evaluate(stream.IsAlone ? _alone : _layout, source, fine, _below);
        context.Timer.Stop();

        // A prolongation may accumulate into its target, or write only the entries that are not zero.
        coarse.Clear();
        if (level > 0 && !stream.IsAlone)
        {
            _layout.Prolong(_below, coarse);
        }

        bool finite = true;
        for (int i = 0; i < _correction.Length; i++)
        {
            _correction[i] = coarse.IsEmpty ? fine[i] : fine[i] - coarse[i];
            finite &= double.IsFinite(_correction[i]);
        }

        if (finite)
        {
            _pickFreeze?.Evaluate(source, fine, _below, _row);
        }

        return finite;
    }

    /// <summary>The latest sample's row for a fit or of the table, which is empty if the run keeps none.</summary>
    public ReadOnlySpan<double> Row(SampleStream stream, long index, double work)
    {
        if (stream.IsFit)
        {
            Array.Resize(ref _fitRow, FitRow.Width(stream, _layout.Length));
            FitRow.Write(index, Pair, _fitRow);
            return _fitRow;
        }

        if (_rowLayout is null)
        {
            return [];
        }

        (_row[RowLayout.IndexColumn], _row[RowLayout.WorkColumn]) = (index, _statedWork ?? work);
        for (int quantity = 0; quantity < _layout.Spaces.Count; quantity++)
        {
            if (_rowLayout.Values(quantity) is { } start)
            {
                _layout.Slice(Pair, quantity).CopyTo(_row.AsSpan(_rowLayout.Fine)[start..]);
                if (level > 0)
                {
                    _layout.Slice(Pair[_layout.Length..], quantity).CopyTo(_row.AsSpan(_rowLayout.Coarse)[start..]);
                }
            }
        }

        return _row;
    }

    /// <summary>Says which value of the latest sample is not finite.</summary>
    public string DescribeNonFinite() =>
        _layout.Below?.DescribeNonFinite(_below)
        ?? _layout.DescribeNonFinite(_pair)
        ?? $"the correction of {_layout.DescribeNonFinite(_correction)}";
}
