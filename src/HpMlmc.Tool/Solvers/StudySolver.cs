using HpMlmc.External;
using HpMlmc.Statistics;
using HpMlmc.Tool.Quantities;

namespace HpMlmc.Tool.Solvers;

/// <summary>A study's program or server, with what is asked of it.</summary>
/// <param name="Solver">The solver.</param>
/// <param name="Quantities">The quantities that are estimated.</param>
/// <param name="Statistics">What is asked of them beside their means.</param>
/// <param name="Definitions">How each level gets each quantity.</param>
/// <param name="Preview">What a solve of a level is given, or null where no program is run.</param>
internal sealed record StudySolver(
    ILevelSolver<Readings> Solver,
    Quantities<Readings> Quantities,
    Statistic[] Statistics,
    Definition[] Definitions,
    Func<int, InputSample, SolvePreview?> Preview
)
{
    public static StudySolver Of<TOutput>(
        ILevelSolver<Readings> solver,
        StudyQuantity<TOutput>[] asked,
        Recipe<TOutput>[] recipes,
        Func<int, InputSample, SolvePreview?> preview
    )
    {
        var quantities = new Quantities<Readings>();
        foreach (var one in asked.Where(one => one.Space is not null))
        {
            var quantity = one.Place.Blame(() => Quantity.Vector<Readings>(one.Name, one.Space!, all => all[one.Name]));
            quantities.Add(quantity, one.Tolerance);
        }

        return new(
            solver,
            quantities,
            [.. asked.SelectMany(one => one.Statistics)],
            [.. recipes.SelectMany((recipe, level) => recipe.Definitions(level))],
            preview
        );
    }
}
