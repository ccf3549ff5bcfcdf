namespace HpMlmc.Galerkin.Simd;

/// <summary>Rewrites the body of a loop. Every list that it returns has each value after its inputs.</summary>
internal static class Optimizer
{
    public static List<Lanes> InputsFirst(IEnumerable<Lanes> work)
    {
        List<Lanes> ordered = [];
        HashSet<Lanes> seen = [];
        foreach (var value in work)
        {
            Visit(value);
        }

        return ordered;

        void Visit(Lanes value)
        {
            if (seen.Add(value))
            {
                Array.ForEach(value.Inputs, Visit);
                ordered.Add(value);
            }
        }
    }

    /// <summary>Computes equal values once, and turns constants into loads from the kernel's table.</summary>
    public static List<Lanes> ShareEqualValues(List<Lanes> work, List<double> constants)
    {
        Dictionary<Formula, Lanes> known = [];
        return Rewrite(InputsFirst(work), value =>
        {
            if (value.Operation == Operation.Constant)
            {
                if (!constants.Contains(value.Value))
                {
                    constants.Add(value.Value);
                }

                value = new(Operation.Load) { Place = new(Place.Constants, constants.IndexOf(value.Value)) };
            }

            var inputs = value.Inputs;
            var formula = new Formula(
                value.Operation,
                value.Place,
                inputs.ElementAtOrDefault(0),
                inputs.ElementAtOrDefault(1),
                inputs.ElementAtOrDefault(2)
            );
            return value.Operation == Operation.Store || known.TryAdd(formula, value) ? value : known[formula];
        });
    }

    /// <summary>
    /// Moves what is the same in every pass ahead of the loop. It is handed over in the first spill slots.
    /// </summary>
    public static (List<Lanes> Ahead, List<Lanes> Body, int Slots) HoistInvariants(List<Lanes> work)
    {
        var written = work.Where(value => value.Operation == Operation.Store).Select(value => value.Place).ToHashSet();
        HashSet<Lanes> invariant = [];
        HashSet<Lanes> needed = [];
        foreach (var value in work)
        {
            if (
                value.Operation == Operation.Load
                    ? value.Place.Index.Stride == 0 && !written.Contains(value.Place)
                    : value.Operation != Operation.Store && value.Inputs.All(invariant.Contains)
            )
            {
                invariant.Add(value);
            }
            else
            {
                needed.UnionWith(
                    value.Inputs.Where(input => input.Operation != Operation.Load && invariant.Contains(input))
                );
            }
        }

        List<Lanes> ahead = [];
        var body = Rewrite(
            work,
            value => value,
            original =>
            {
                if (!needed.Contains(original))
                {
                    return null;
                }

                ahead.Add(new(Operation.Store, original) { Place = new(Place.Spills, ahead.Count) });
                return new(Operation.Load) { Place = ahead[^1].Place };
            }
        );
        return (InputsFirst(ahead), body, ahead.Count);
    }

    /// <summary>Fuses a product into the sum that is its only use.</summary>
    public static List<Lanes> FuseMultiplyAdd(List<Lanes> work)
    {
        var uses = work.SelectMany(value => value.Inputs).CountBy(input => input).ToDictionary();
        Dictionary<Lanes, Lanes> fused = [];
        List<Lanes> result = [];
        foreach (var value in work)
        {
            var inputs = Array.ConvertAll(value.Inputs, input => fused[input]);
            bool IsProduct(int i) => inputs[i].Operation == Operation.Multiply && uses[value.Inputs[i]] == 1;
            result.Add(
                fused[value] = value.Operation switch
                {
                    Operation.Add when IsProduct(1) => new(Operation.MultiplyAdd, [.. inputs[1].Inputs, inputs[0]]),
                    Operation.Add when IsProduct(0) => new(Operation.MultiplyAdd, [.. inputs[0].Inputs, inputs[1]]),
                    Operation.Subtract when IsProduct(1) => new(
                        Operation.MultiplyAddNegated,
                        [.. inputs[1].Inputs, inputs[0]]
                    ),
                    Operation.Subtract when IsProduct(0) => new(
                        Operation.MultiplySubtract,
                        [.. inputs[0].Inputs, inputs[1]]
                    ),
                    _ => new(value.Operation, inputs) { Place = value.Place },
                }
            );
        }

        return WithoutUnused(result);
    }

    private static List<Lanes> Rewrite(
        List<Lanes> work,
        Func<Lanes, Lanes> rewrite,
        Func<Lanes, Lanes?>? replace = null
    )
    {
        Dictionary<Lanes, Lanes> rewritten = [];
        foreach (var value in work)
        {
            rewritten[value] = replace?.Invoke(value)
                ?? rewrite(
                    value.Inputs.Length == 0
                        ? value
                        : new(value.Operation, Array.ConvertAll(value.Inputs, input => rewritten[input]))
                        {
                            Place = value.Place,
                        }
                );
        }

        return WithoutUnused([.. work.Select(value => rewritten[value]).Distinct()]);
    }

    private static List<Lanes> WithoutUnused(List<Lanes> work)
    {
        var used = InputsFirst(work.Where(value => value.Operation == Operation.Store)).ToHashSet();
        return work.FindAll(used.Contains);
    }

    private sealed record Formula(Operation Operation, Place Place, Lanes? First, Lanes? Second, Lanes? Third);
}
