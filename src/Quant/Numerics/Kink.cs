namespace RiskPipeline.Quant.Numerics;

/// <summary>
/// max(f, 0) on a grid. The two nodes beside a root of f carry the Euler-Maclaurin terms of the kink, so that a sum against
/// smooth weights is right to fourth order wherever the root falls.
/// </summary>
internal static class Kink
{
    /// <summary>max(f − strike, 0).</summary>
    public static double[] Above(ReadOnlySpan<double> f, double strike = 0)
    {
        var part = new double[f.Length];
        for (var i = 0; i < f.Length; i++)
        {
            part[i] += Math.Max(f[i] - strike, 0);
            if (i + 1 < f.Length && f[i] > strike != f[i + 1] > strike)
            {
                Correct(f, strike, i, part);
            }
        }

        return part;
    }

    /// <summary>max(f, 0) on a plane, corrected along the axis whose lines cross the kink more often.</summary>
    public static Dense Above(Dense f)
    {
        var across = f.Transposed();
        return Crossings(f) >= Crossings(across) ? ByRows(f) : ByRows(across).Transposed();
    }

    private static void Correct(ReadOnlySpan<double> f, double strike, int i, double[] part)
    {
        var rise = f[i + 1] - f[i];
        var bend = i > 0 && i + 2 < f.Length ? (f[i + 2] - f[i + 1] - f[i] + f[i - 1]) / 2 : 0;
        bend = Math.Clamp(bend, -Math.Abs(rise), Math.Abs(rise));
        var root = (strike - f[i]) / rise;
        root -= bend * root * (root - 1) / 2 / (rise + bend * (root - 0.5));
        var slope = Math.Abs(rise + bend * (root - 0.5));
        var (inside, outside, gap) = rise > 0 ? (i + 1, i, 1 - root) : (i, i + 1, root);
        var (second, third) = (gap * (gap - 1) + 1.0 / 6, gap * (gap - 0.5) * (gap - 1));
        var (mass, tilt) = (slope * second / 2 + bend * third / 6, slope * third / 3);
        part[inside] += (1 - gap) * mass + tilt;
        part[outside] += gap * mass - tilt;
    }

    private static Dense ByRows(Dense f) =>
        new(f.Rows, f.Columns, [.. Enumerable.Range(0, f.Rows).SelectMany(row => Above(f.Row(row)))]);

    private static int Crossings(Dense f) =>
        Enumerable.Range(1, f.Entries.Length - 1).Count(i => i % f.Columns > 0 && f.Entries[i] > 0 != f.Entries[i - 1] > 0);
}
