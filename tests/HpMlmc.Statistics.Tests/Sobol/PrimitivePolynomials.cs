using System.Numerics;

namespace HpMlmc.Statistics.Tests;

/// <summary>Polynomials over the field of two elements, with bit k as the coefficient of x^k.</summary>
internal static class PrimitivePolynomials
{
    /// <summary>The least primitive polynomial above the given odd one.</summary>
    public static uint After(uint polynomial)
    {
        do
        {
            polynomial += 2;
        } while (!IsPrimitive(polynomial));

        return polynomial;
    }

    // By the definition: the powers of x run through every non-zero remainder before they return to 1.
    private static bool IsPrimitive(uint polynomial)
    {
        int degree = BitOperations.Log2(polynomial);
        uint power = 1;
        int order = 0;
        do
        {
            power <<= 1;
            power ^= (power >> degree) * polynomial;
            order++;
        } while (power != 1);

        return order == (1 << degree) - 1;
    }
}
