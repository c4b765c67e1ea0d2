namespace RiskPipeline.Quant.Numerics;

/// <summary>Lagrange's cubic through four evenly spaced values.</summary>
internal static class FourPoints
{
    /// <summary>The cubic that is at the second value at 0, and at the third at 1.</summary>
    public static Cubic Through(ReadOnlySpan<double> v) => new(
        v[1], v[2], (-2 * v[0] - 3 * v[1] + 6 * v[2] - v[3]) / 6, (v[0] - 6 * v[1] + 3 * v[2] + 2 * v[3]) / 6);

    /// <summary>A table's value at a place that is counted in entries.</summary>
    public static double At(ReadOnlySpan<double> table, double place)
    {
        var cell = Math.Clamp((int)place, 1, table.Length - 3);
        return Through(table.Slice(cell - 1, 4)).At(place - cell);
    }
}
