using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>A copy of the state, its traces and the running means, so that a step can be taken back.</summary>
internal sealed class Rollback(ElementBatch[] batches, VectorFormat format)
{
    private readonly AlignedBuffer[] _copies = Array.ConvertAll(batches, batch => new AlignedBuffer(
        format,
        batch.Storage.StateVectors + batch.Storage.SideVectors
    ));

    public void Keep()
    {
        for (int i = 0; i < batches.Length; i++)
        {
            var (storage, copy) = (batches[i].Storage, _copies[i].Numbers);
            storage.States.CopyTo(copy, storage.StateVectors);
            storage.Sides.CopyTo(copy.From(storage.StateVectors), storage.SideVectors);
            batches[i].Sources.Keep();
        }
    }

    public void TakeBack()
    {
        for (int i = 0; i < batches.Length; i++)
        {
            var (storage, copy) = (batches[i].Storage, _copies[i].Numbers);
            storage.Clear();
            copy.CopyTo(storage.States, storage.StateVectors);
            copy.From(storage.StateVectors).CopyTo(storage.Sides, storage.SideVectors);
            batches[i].Sources.TakeBack();
        }
    }
}
