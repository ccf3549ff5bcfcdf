using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>A quantity that needs the flow at each sample time, and not only at the end.</summary>
internal interface ISolveWatcher
{
    /// <summary>What one solve must call at each of its sample times, and with its solution.</summary>
    (Action<FlowSolution> Sample, Action<FlowSolution> End) Watch(int level, IReadOnlyList<double> times);
}
