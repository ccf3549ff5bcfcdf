using HpMlmc;
using HpMlmc.Statistics;

namespace CustomSolver;

/// <summary>Solves ((1 + a·x)·u′)′ = −50·z² on (0, 1), with u = 0 at both ends, by central differences.</summary>
internal sealed class EllipticSolver : ILevelSolver<double[]>
{
    public int LevelCount => 16;

    public string WorkUnit => "cells";

    public LevelInfo Describe(int level) =>
        new() { Description = $"{Cells(level)} cells", MeshSize = 1.0 / Cells(level) };

    /// <summary>Gives u at the grid points. Several threads call it at once.</summary>
    public double[] Solve(int level, InputSample input, SolveContext context)
    {
        int cells = Cells(level);
        double h = 1.0 / cells;
        double a = input["a"];
        double load = 50 * input["z"] * input["z"] * h * h;

        // The Thomas algorithm: eliminate from the left, then substitute from the right.
        double[] u = new double[cells + 1];
        double[] ratio = new double[cells];
        for (int i = 1; i < cells; i++)
        {
            double left = 1 + a * (i - 0.5) * h;
            double right = 1 + a * (i + 0.5) * h;
            double pivot = left + right - left * ratio[i - 1];
            ratio[i] = right / pivot;
            u[i] = (load + left * u[i - 1]) / pivot;
        }

        for (int i = cells - 1; i > 0; i--)
        {
            u[i] += ratio[i] * u[i + 1];
        }

        // Work that does not depend on the clock makes the run reproducible to the bit.
        context.ReportWork(cells);
        return u;
    }

    private static int Cells(int level) => 2 << level;
}
