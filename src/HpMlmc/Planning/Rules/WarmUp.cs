using HpMlmc.ErrorModel;
using HpMlmc.Options;

namespace HpMlmc.Planning.Rules;

/// <summary>The first samples of each level, before which its figures are not used.</summary>
internal static class WarmUp
{
    private const string Reason = "the warm-up";

    /// <summary>The first iteration.</summary>
    /// <exception cref="ArgumentException">
    /// One of its levels cannot be built, or its samples are too many to keep.
    /// </exception>
    public static PlannedIteration First(Study study)
    {
        if (study.Given is { } given)
        {
            return GivenInputs.Plan(study, given);
        }

        int levels = InitialLevels(study);
        study.Layout(levels - 1);
        var wanted = Enumerable.Range(0, levels).Select(Standing.Of(study, null, []).WarmUpOf);
        var plan = PlannedIteration.Of(study, [], wanted, Reason);
        return Verdict.TableOverflow(study, plan, levels, state: null) is { } refusal
            ? throw new ArgumentException(refusal)
            : plan;
    }

    /// <summary>Skipped samples, changed options or a new question can leave a level short of its warm-up.</summary>
    public static Decision? TopUp(Situation run)
    {
        var (study, terms) = (run.Study, run.State.Terms);
        long Own(int term) => term < (study.Options.PilotSamples?.Count ?? int.MaxValue) ? study.WarmUp(term) : 2;
        long Least(int term) => Own(term) + terms[term].Samples.Samples - run.State.Usable(term);
        if (terms.Count >= InitialLevels(study) && !terms.Where((term, l) => term.Samples.Samples < Least(l)).Any())
        {
            return null;
        }

        var standing = Standing.Of(study, run.State, []);
        var atHand = standing.Terms.Select((term, l) => (term.Group, new Allocation(standing.AtLeast(l, Least(l)))));
        var further = Enumerable.Range(0, InitialLevels(study)).Skip(terms.Count).Select(standing.WarmUpOf);
        return run.Continue(atHand.Concat(further), Reason);
    }

    /// <summary>The levels that are sampled before any bias is judged.</summary>
    private static int InitialLevels(Study study) =>
        study.Options.PilotSamples?.Count
        ?? (
            study.Options.Algorithm == MlmcAlgorithm.FixedLevels || study.Options.FinestLevelIsTruth
                ? study.LevelCount
                : Math.Min(
                    study
                        .Earlier.Where(batch => batch.Rank > 0)
                        .Select(batch => batch.Level + 1)
                        .Append(BiasAssumptions.LevelsForARatio)
                        .Max(),
                    study.LevelCount
                )
        );
}
