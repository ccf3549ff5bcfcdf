using HpMlmc.Designs.Fit;
using HpMlmc.Designs.Sobol;
using HpMlmc.Options;
using HpMlmc.Planning.Weighting;
using HpMlmc.Sampling;

namespace HpMlmc.Designs;

/// <summary>Lists the designs. The planner and the analysis know them only by their interfaces and ids.</summary>
internal static class DesignRegistry
{
    /// <summary>A study's own instance of each design, in the order of their ids.</summary>
    public static IEnumerable<IInputDesign> For(Study study) =>
        [
            new PlainDesign(study),
            new SobolDesign(study),
            new PolynomialDesign(study),
            new SurveyDesign(study),
            new ListedDesign(study),
        ];
}
