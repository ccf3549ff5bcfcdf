using HpMlmc.Statistics;

namespace HpMlmc.Models;

/// <summary>A solver that describes its levels better once it knows the model's inputs.</summary>
internal interface IInputAwareSolver
{
    LevelInfo Describe(int level, RandomInputs inputs);
}
