using System.Numerics;

namespace RiskPipeline.Quant.Numerics;

/// <summary>The Sobol sequence with a random linear scrambling and a digital shift (Matoušek, 1998).</summary>
internal static class Sobol
{
    public const int Dimensions = 16;

    private const int Bits = 32;
    private const uint TopBit = 1u << (Bits - 1);

    // The values are those of Joe and Kuo (2008): for each dimension, the inner coefficients of a primitive polynomial and then
    // the initial direction numbers.
    private static readonly uint[][] Directions =
    [
        [.. Enumerable.Range(0, Bits).Select(bit => TopBit >> bit)],
        Extend(0, 1), Extend(1, 1, 3), Extend(1, 1, 3, 1), Extend(2, 1, 1, 1), Extend(1, 1, 1, 3, 3), Extend(4, 1, 3, 5, 13),
        Extend(2, 1, 1, 5, 5, 17), Extend(4, 1, 1, 5, 5, 5), Extend(7, 1, 1, 7, 11, 19), Extend(11, 1, 1, 5, 1, 1),
        Extend(13, 1, 1, 1, 3, 11), Extend(14, 1, 3, 5, 5, 31), Extend(1, 1, 3, 3, 9, 7, 49), Extend(13, 1, 1, 1, 15, 21, 21),
        Extend(16, 1, 3, 1, 13, 27, 49),
    ];

    /// <summary>
    /// Fills in one coordinate of the first points. Each is uniform on (0, 1), and a power of two of them is stratified.
    /// </summary>
    public static void Fill(int dimension, SplitMix random, Span<double> points)
    {
        Span<uint> scrambled = stackalloc uint[Bits];
        var directions = Directions[dimension].AsSpan(0, BitOperations.Log2((uint)points.Length) + 1);
        for (var digit = 0; digit < Bits; digit++)
        {
            var bit = TopBit >> digit;
            var column = bit | ((uint)random.Next() & (bit - 1));

            // Direction number i has no binary digit beyond its i-th.
            for (var i = digit; i < directions.Length; i++)
            {
                scrambled[i] ^= (directions[i] & bit) == 0 ? 0 : column;
            }
        }

        var point = (uint)random.Next();
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = (point + 0.5) * (1.0 / (1L << Bits));
            point ^= scrambled[BitOperations.TrailingZeroCount(i + 1)];
        }
    }

    /// <summary>Extends the initial direction numbers to all bits, by the recurrence of the primitive polynomial.</summary>
    private static uint[] Extend(int polynomial, params uint[] initial)
    {
        var degree = initial.Length;
        var directions = new uint[Bits];
        for (var i = 0; i < degree; i++)
        {
            directions[i] = initial[i] << (Bits - 1 - i);
        }

        for (var i = degree; i < Bits; i++)
        {
            directions[i] = directions[i - degree] ^ (directions[i - degree] >> degree);
            for (var lag = 1; lag < degree; lag++)
            {
                directions[i] ^= ((polynomial >> (degree - 1 - lag)) & 1) == 0 ? 0 : directions[i - lag];
            }
        }

        return directions;
    }
}
