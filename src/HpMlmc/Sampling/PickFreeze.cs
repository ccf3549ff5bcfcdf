using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Sampling;

/// <summary>Makes the further solves of a sample that Sobol′ indices take, and reduces them to a few numbers.</summary>
/// <remarks>
/// With a the sample's result, b that of an independent input, and h that of a's input with one group taken from b's,
/// the variance is the mean of ‖a − b‖²/2. The group's total part of it is the mean of ‖h − a‖²/2, and its first-order
/// part that of ⟨h − a, b − (a + h)/2⟩. None of them changes when a constant is added to the quantity.
/// </remarks>
internal sealed class PickFreeze
{
    private readonly Study _study;
    private readonly SampleStream _stream;
    private readonly LevelLayout _layout;
    private readonly RowLayout _row;
    private readonly RandomInputs _inputs;
    private readonly InputUnit[][] _groups;
    private readonly double[] _mixed;
    private readonly (double[] Fine, double[] Coarse) _b;
    private readonly (double[] Fine, double[] Coarse) _h;

    public PickFreeze(Study study, SampleStream stream)
    {
        (_stream, int level) = (stream, stream.Level);
        (_study, _layout, _row, _inputs) = (study, study.Layout(level), study.Row(level)!, study.Model.Inputs!);
        var units = _inputs.Units;
        _groups =
        [
            .. study.Table!.Groups.Select(group => units.Where(unit => group.Inputs.Contains(unit.Name)).ToArray()),
        ];
        _mixed = new double[_inputs.Dimension];
        _b = (new double[_layout.Length], new double[_layout.Below?.Length ?? 0]);
        _h = (new double[_b.Fine.Length], new double[_b.Coarse.Length]);
    }

    /// <summary>Writes a sample's terms into its row.</summary>
    /// <param name="sample">The sample's own input and context.</param>
    /// <param name="fine">Its fine values.</param>
    /// <param name="coarse">Its coarse values, in the space of the level below.</param>
    /// <param name="row">Its row.</param>
    public void Evaluate(
        in SampleSource sample,
        ReadOnlySpan<double> fine,
        ReadOnlySpan<double> coarse,
        Span<double> row
    )
    {
        var id = sample.Context.Sample!.Value;
        var own = sample.Input;
        var partner = _study.Design(_stream.Design).DrawPartner(id.Level, _stream.Copy, id.Index);
        Solve(sample with { Input = partner }, _b);
        for (int group = 0; group < _groups.Length; group++)
        {
            own.Values.CopyTo(_mixed);
            foreach (var unit in _groups[group])
            {
                partner.Values.Slice(unit.Offset, unit.Length).CopyTo(_mixed.AsSpan(unit.Offset));
            }

            Solve(sample with { Input = _inputs.FromValues(_mixed) }, _h);
            Reduce(_layout, group, fine, _b.Fine, _h.Fine, row[_row.Fine]);
            if (_layout.Below is { } below)
            {
                // In its own level's norm, so that it is the same function as the fine side of that level.
                Reduce(below, group, coarse, _b.Coarse, _h.Coarse, row[_row.Coarse]);
            }
        }
    }

    private void Solve(in SampleSource source, (double[] Fine, double[] Coarse) values)
    {
        values.Fine.AsSpan().Fill(double.NaN);
        values.Coarse.AsSpan().Fill(double.NaN);
        try
        {
            _study.Model.Evaluate(_layout, source, values.Fine, values.Coarse);
            source.Context.Timer.Stop();
            if (
                (_layout.Below?.DescribeNonFinite(values.Coarse) ?? _layout.DescribeNonFinite(values.Fine)) is { } fault
            )
            {
                throw new MlmcException(fault);
            }
        }
        catch (Exception cause) when (cause is not (SolverUnavailableException or OperationCanceledException))
        {
            // The sample's id alone does not lead to this input.
            throw new MlmcException(
                $"its solve for the Sobol′ indices at {source.Input} failed: {cause.Message}",
                cause
            );
        }
    }

    private void Reduce(
        LevelLayout layout,
        int group,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> h,
        Span<double> side
    )
    {
        for (int quantity = 0; quantity < layout.Spaces.Count; quantity++)
        {
            if (_row.VarianceTerm(quantity) is not { } varianceTerm)
            {
                continue;
            }

            var weights = layout.Spaces[quantity].Weights.AsSpan();
            (double variance, double first, double total) = (0, 0, 0);
            for (int i = 0, at = layout.Offset(quantity); i < weights.Length; i++, at++)
            {
                (double toB, double toH) = (b[at] - a[at], h[at] - a[at]);
                variance += weights[i] * toB * toB / 2;
                first += weights[i] * toH * (toB - (toH / 2));
                total += weights[i] * toH * toH / 2;
            }

            side[varianceTerm] = variance;
            side[_row.SobolTerm(quantity, group, isTotal: false)] = first;
            side[_row.SobolTerm(quantity, group, isTotal: true)] = total;
        }
    }
}
