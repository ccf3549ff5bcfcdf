using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Sampling;

/// <summary>Computes single samples of one stream, in buffers that it reuses. It is not thread-safe.</summary>
internal sealed class SampleEvaluator
{
    private readonly Study _study;
    private readonly SolveContext _context;
    private readonly IInputDesign _design;
    private readonly SampleId _first;
    private readonly LevelLayout _layout;
    private readonly RandomStream _random = new();
    private readonly double[] _pair;
    private readonly double[] _below;
    private readonly double[] _correction;
    private readonly double[]? _weights;
    private readonly RowLayout? _rowLayout;
    private readonly double[] _row;
    private readonly double? _statedWork;
    private readonly PickFreeze? _pickFreeze;
    private readonly long _keptSolves;
    private readonly double[] _solve;
    private InputSample _input;

    public SampleEvaluator(Study study, SampleStream stream, SolveContext context, bool isRepeat = false)
    {
        (_study, Stream, _context) = (study, stream, context);
        (_design, _first) = (study.Design(stream.Design), stream.Sample(study, 0));
        (_layout, _weights, _rowLayout) = (
            study.Layout(stream.Group),
            study.Frozen.WeightsOf(stream.Group),
            _design.KeepsValues ? null : study.Row(stream.Level)
        );
        _pair = new double[(stream.Level > 0 ? 2 : 1) * _layout.Length];
        (_below, _correction) = (new double[_layout.Below?.Length ?? 0], new double[_layout.Length]);
        (_row, _keptSolves) = (new double[_rowLayout?.Width ?? 0], ValueRow.Limit(study, stream));
        _solve = new double[_keptSolves > 0 ? ValueRow.Width(study, stream.Group) : 0];
        _statedWork = study.Table is null ? null : study.StatedWork(stream.Group);
        _pickFreeze =
            _rowLayout is not null && study.InputsPerSample > 1 && !isRepeat ? new PickFreeze(study, stream) : null;
    }

    public SampleStream Stream { get; }

    /// <summary>The latest sample's fine values, followed above level 0 by its coarse ones.</summary>
    public ReadOnlySpan<double> Pair => _pair;

    public ReadOnlySpan<double> Correction => _correction;

    /// <summary>Computes one sample outside any run, and so with no weight on its coarse values.</summary>
    public static SampleValues RunAlone(Study study, SampleId sample)
    {
        int levels = study.Model.LevelCount ?? Study.MostLevels;
        var plans = sample.Plans.Content as Frozen ?? Frozen.Nothing;
        study.Frozen = plans with
        {
            Weights = [],
            Stages = sample.Design is null ? [] : plans.Stages,
            Series = [new(sample.Level, SampleStream.GroupOf(sample).Rank, sample.Series)],
        };
        if (
            sample.Level < 0
            || sample.Level >= levels
            || sample.Index < 0
            || sample.Replicate < 0
            || SampleStream.Of(study, sample) is not { } stream
            || (study.Model.Inputs is null && stream != new SampleStream(Group.Correction(sample.Level)))
        )
        {
            string remedy = sample.Design is null
                ? ""
                : " Only its run knows its inputs: solve those with Mlmc.SolveAsync.";
            throw new ArgumentException($"The model, with {levels} levels, has no {sample}.{remedy}", nameof(sample));
        }

        var context = new SolveContext();
        try
        {
            var evaluator = new SampleEvaluator(study, stream, context);
            evaluator.Evaluate(sample.Index);
            int length = evaluator._layout.Length;
            return new SampleValues
            {
                Input = stream.Input(study, sample.Index),
                Fine = [.. evaluator.Pair[..length]],
                Coarse = stream.Group.Coarse is null ? [] : [.. evaluator.Pair[length..]],
            };
        }
        finally
        {
            context.DisposeScratch();
        }
    }

    /// <summary>Computes a sample, and tells whether all its values are finite.</summary>
    public bool Evaluate(long index)
    {
        var fine = _pair.AsSpan(0, _correction.Length);
        var coarse = _pair.AsSpan(_correction.Length);

        // A value that the quantity forgets to write must not be the last sample's.
        _pair.AsSpan().Fill(double.NaN);
        _below.AsSpan().Fill(double.NaN);
        bool hasInputs = _study.Model.Inputs is not null;
        if (!hasInputs)
        {
            _random.Reset(_first.Seed, _first.Level, index);
        }

        _context.Sample = _design.KeepsValues ? Stream.Sample(_study, index) : _first with { Index = index };
        _input = hasInputs ? _design.Draw(Stream.Group, Stream.Copy, index) : default;
        var source = new SampleSource(_input, _random, _context);
        _study.Model.Evaluate(_layout, source, fine, _below);
        _context.Timer.Stop();

        // A prolongation may accumulate into its target, or write only the entries that are not zero.
        coarse.Clear();
        if (_layout.Below is not null)
        {
            _layout.Prolong(_below, coarse);
            _layout.Weigh(coarse, _weights);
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

    /// <summary>The latest sample as a kept solve, or nothing if it is not kept.</summary>
    public ReadOnlySpan<double> Solve(long index, double work)
    {
        if (index >= _keptSolves)
        {
            return [];
        }

        ValueRow.Write(index, Pair, work, _study.Model.Inputs is null ? [] : _input.Values, _solve);
        return _solve;
    }

    /// <summary>The latest sample's row of the table, which is empty if the run keeps none.</summary>
    public ReadOnlySpan<double> Row(long index, double work)
    {
        if (_rowLayout is null)
        {
            return [];
        }

        _rowLayout.Write(index, _statedWork ?? work, Pair[.._layout.Length], Pair[_layout.Length..], _row);
        return _row;
    }

    /// <summary>Says which value of the latest sample is not finite.</summary>
    public string DescribeNonFinite() =>
        _layout.Below?.DescribeNonFinite(_below)
        ?? _layout.DescribeNonFinite(_pair)
        ?? $"the correction of {_layout.DescribeNonFinite(_correction)}";
}
