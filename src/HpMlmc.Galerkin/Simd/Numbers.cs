using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HpMlmc.Galerkin.Simd;

/// <summary>
/// A pointer to the numbers of a kernel. Plain code reads and writes doubles, whatever the precision.
/// </summary>
internal readonly unsafe struct Numbers(void* start, VectorFormat format)
{
    public void* Start => start;

    /// <summary>The numbers in a vector.</summary>
    public int Width => format.Width;

    public double this[int index]
    {
        get => format.IsSingle ? ((float*)start)[index] : ((double*)start)[index];
        set
        {
            if (format.IsSingle)
            {
                ((float*)start)[index] = (float)value;
            }
            else
            {
                ((double*)start)[index] = value;
            }
        }
    }

    /// <summary>The numbers from a lane of a vector on.</summary>
    public Numbers From(int vector, int lane = 0) =>
        new((byte*)start + vector * format.Bytes + lane * format.NumberBytes, format);

    /// <summary>The memory of the first so many vectors.</summary>
    public Region First(int vectors) => new((nint)start, vectors * format.Bytes);

    /// <summary>Sets every lane of the first so many vectors.</summary>
    public void Fill(int vectors, double value)
    {
        if (format.IsSingle)
        {
            new Span<float>(start, vectors * Width).Fill((float)value);
        }
        else
        {
            new Span<double>(start, vectors * Width).Fill(value);
        }
    }

    /// <summary>Copies the first lane of as many vectors as there are values, to those or from them.</summary>
    /// <returns>Their number.</returns>
    public int Exchange(Span<double> values, bool takesThem)
    {
        var own = this;
        for (int i = 0; i < values.Length; i++)
        {
            if (takesThem)
            {
                own[i * Width] = values[i];
            }
            else
            {
                values[i] = own[i * Width];
            }
        }

        return values.Length;
    }

    /// <summary>Copies the first so many vectors.</summary>
    public void CopyTo(Numbers target, int vectors) =>
        Unsafe.CopyBlock(target.Start, start, (uint)(vectors * format.Bytes));

    /// <summary>Whether every lane of the first vector is above zero, which NaN is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AllPositive() => format.IsSingle ? AllPositive((float*)start) : AllPositive((double*)start);

    /// <summary>Makes a lane of the first vector true, as a condition of <see cref="Lanes.Where"/>.</summary>
    public void SetTrue(int lane) => Words(lane).Fill(-1);

    /// <summary>Has a lane of the first vector pick another, as the indices of <see cref="Lanes.Permute"/>.</summary>
    public void SetSource(int lane, int source)
    {
        var words = Words(lane);
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = source * words.Length + i;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AllPositive<T>(T* lanes)
        where T : unmanaged
    {
        var all = Vector128<T>.AllBitsSet;
        for (int lane = 0; lane < Width; lane += Vector128<T>.Count)
        {
            all &= Vector128.GreaterThan(Vector128.Load(lanes + lane), Vector128<T>.Zero);
        }

        return all.AsByte() == Vector128<byte>.AllBitsSet;
    }

    private Span<int> Words(int lane) => new(From(0, lane).Start, format.NumberBytes / sizeof(int));
}
