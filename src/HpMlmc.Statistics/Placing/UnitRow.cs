using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HpMlmc.Statistics;

/// <summary>
/// One number for each unit of a layer. The width is fixed, so the bits are the same on every processor.
/// </summary>
internal readonly record struct UnitRow(Vector256<float> A, Vector256<float> B, Vector256<float> C, Vector256<float> D)
{
    public const int Count = 32;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static UnitRow operator +(UnitRow x, UnitRow y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    [MethodImpl(Inline)]
    public static UnitRow operator *(UnitRow x, UnitRow y) => new(x.A * y.A, x.B * y.B, x.C * y.C, x.D * y.D);

    [MethodImpl(Inline)]
    public static UnitRow operator *(float x, UnitRow y) => new(x * y.A, x * y.B, x * y.C, x * y.D);

    public static Span<float> Numbers(Span<UnitRow> rows) => MemoryMarshal.Cast<UnitRow, float>(rows);

    /// <summary>The sum of some rows, each times a factor. The factors lie a stride apart.</summary>
    public static UnitRow Combine(ReadOnlySpan<UnitRow> rows, ReadOnlySpan<float> factors, int stride = 1)
    {
        var (a, b, c, d) = default(UnitRow);
        for (int i = 0; i < rows.Length; i++)
        {
            var factor = Vector256.Create(factors[i * stride]);
            ref readonly var row = ref rows[i];
            (a, b, c, d) = (a + (factor * row.A), b + (factor * row.B), c + (factor * row.C), d + (factor * row.D));
        }

        return new(a, b, c, d);
    }

    /// <summary>These numbers where others are positive, and 0 elsewhere.</summary>
    [MethodImpl(Inline)]
    public UnitRow Where(UnitRow others) =>
        new(A & IsPositive(others.A), B & IsPositive(others.B), C & IsPositive(others.C), D & IsPositive(others.D));

    [MethodImpl(Inline)]
    public float Sum()
    {
        var eight = A + B + (C + D);
        var four = eight.GetLower() + eight.GetUpper();
        return four[0] + four[1] + (four[2] + four[3]);
    }

    [MethodImpl(Inline)]
    private static Vector256<float> IsPositive(Vector256<float> values) =>
        Vector256.GreaterThan(values, Vector256<float>.Zero);
}
