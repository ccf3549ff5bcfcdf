using HpMlmc.Statistics;

namespace HpMlmc.Tool.Solvers;

/// <summary>What the rest of a study file says to the reader of its program or its server.</summary>
/// <param name="Inputs">The inputs.</param>
/// <param name="InputTable">The table that they came from.</param>
/// <param name="Levels">The levels.</param>
/// <param name="Quantities">The table of quantities.</param>
/// <param name="WorkUnit">The unit of the levels' work.</param>
/// <param name="BiasDecay">The stated decay of the bias.</param>
internal sealed record SolverTables(
    RandomInputs Inputs,
    Section InputTable,
    Level[] Levels,
    Section Quantities,
    string? WorkUnit,
    double? BiasDecay
);
