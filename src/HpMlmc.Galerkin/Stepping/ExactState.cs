using HpMlmc.Galerkin.Physics;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>All that the next step depends on, to the bit, in an order that does not depend on the processor.</summary>
/// <param name="Units">
/// The density, the speed, the time, the base pressure and the κ that the numbers are measured in.
/// </param>
/// <param name="HasSponges">Whether the numbers include the targets of sponges.</param>
/// <param name="Numbers">For each element: its state, any remainders, its traces and any targets.</param>
internal sealed record ExactState(double[] Units, bool HasSponges, double[] Numbers)
{
    public static long Length(Discretization grid, bool hasSponges) =>
        Conserved.Count
        * (
            (grid.IsSingle ? 2L : 1) * (hasSponges ? 2 : 1) * grid.Layout.Count
            + 4 * grid.Degrees.Sum(degree => degree + 1L)
        );

    public static ExactState Of(BatchedMesh batches, LoadedProblem problem)
    {
        bool hasSponges = problem.Definition.HasRunningMeans;
        var exact = new ExactState(
            problem.Measures,
            hasSponges,
            new double[Length(problem.Discretization, hasSponges)]
        );
        exact.Exchange(batches, isRestored: false);
        return exact;
    }

    /// <summary>Writes the numbers into batches of the same discretization.</summary>
    public void Restore(BatchedMesh batches) => Exchange(batches, isRestored: true);

    private void Exchange(BatchedMesh batches, bool isRestored)
    {
        int Copy(ElementBatch batch, int lane, Span<double> numbers)
        {
            int count = batch.Storage.Exchange(lane, numbers, isRestored);
            return HasSponges ? count + batch.Sources.Exchange(lane, numbers[count..], isRestored) : count;
        }

        for (int element = 0, at = 0; at < Numbers.Length; element++)
        {
            var (batch, lane) = batches.PlaceOf(element);
            int count = Copy(batch, lane, Numbers.AsSpan(at));

            // The spare lanes of a batch repeat its last element.
            while (isRestored && ++lane < batch.Elements.Length && batch.Elements[lane] == element)
            {
                Copy(batch, lane, Numbers.AsSpan(at));
            }

            at += count;
        }
    }
}
