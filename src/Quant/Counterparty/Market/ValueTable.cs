using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// Today's worth of what trades pay after one time, by the level of their factor then. Levels are in standard deviations under
/// the forward measure of that time. Two more rows have the factor shocked up and down by one standard deviation of its move over
/// the margin period.
/// </summary>
/// <param name="marginPeriod">The margin period in years.</param>
internal sealed class ValueTable(double time, double marginPeriod)
{
    /// <summary>The number of levels. It is a multiple of 8, the width of the widest SIMD vector.</summary>
    public const int Nodes = 40;

    /// <summary>The distance between nodes, in standard deviations of the factor.</summary>
    public const double Spacing = 0.25;

    /// <summary>The level of the first node.</summary>
    public const double Lowest = -Spacing * (Nodes - 1) / 2;

    private static readonly int[] Shocks = [0, 1, -1];
    private static readonly double[] Levels = [.. Enumerable.Range(0, Nodes).Select(node => Lowest + node * Spacing)];
    private static readonly double[] Probabilities = Array.ConvertAll(Levels, level => Spacing * Gaussian.Density(level));

    public double Time => time;

    /// <summary>The plain row, then those that are shocked up and down if there is a margin period.</summary>
    public double[] Entries { get; } = new double[marginPeriod > 0 ? Shocks.Length * Nodes : Nodes];

    /// <summary>By earlier time, the amount on the level then, less its mean given the level now.</summary>
    public Dictionary<double, double> Innovations { get; } = [];

    /// <summary>The mean of the plain row over the factor's distribution.</summary>
    public double Mean => TensorPrimitives.Dot<double>(Entries.AsSpan(0, Nodes), Probabilities);

    /// <summary>Adds a function of the levels and the shock.</summary>
    public void Add(Func<Vector<double>, int, Vector<double>> value)
    {
        var levels = SimdMath.AsVectors(Levels);
        var entries = SimdMath.AsVectors(Entries);
        for (var block = 0; block < entries.Length; block++)
        {
            entries[block] += value(levels[block % levels.Length], Shocks[block / levels.Length]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Lognormal term)
    {
        var entries = SimdMath.AsVectors(Entries);
        var blocks = Nodes / Vector<double>.Count;
        var values = term.At(new(Levels), shock: 0);
        var step = Math.Exp(term.OnLevel * Spacing * Vector<double>.Count);
        var up = term.OnShock == 0 ? 1 : Math.Exp(term.OnShock);
        var down = 1 / up;
        for (var block = 0; block < blocks; block++, values *= step)
        {
            entries[block] += values;
            if (marginPeriod > 0)
            {
                entries[blocks + block] += up * values;
                entries[2 * blocks + block] += down * values;
            }
        }
    }

    /// <summary>Adds an amount times N(d), where d = intercept + onLevel × level + onShock × shock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddContingent(Lognormal amount, double intercept, double onLevel, double onShock)
    {
        var entries = SimdMath.AsVectors(Entries);
        var levels = SimdMath.AsVectors(Levels);
        var step = Math.Exp(amount.OnLevel * Spacing * Vector<double>.Count);
        for (var row = 0; row * levels.Length < entries.Length; row++)
        {
            var values = amount.At(levels[0], Shocks[row]);
            var centre = new Vector<double>(intercept + onShock * Shocks[row]);
            for (var block = 0; block < levels.Length; block++, values *= step)
            {
                entries[row * levels.Length + block] += values * SimdNormal.CdfAndDensity(onLevel * levels[block] + centre).Cdf;
            }
        }
    }

    /// <summary>
    /// Adds a multiple of Black's price of the option to receive one amount for another. With m = ln(received / paid) / s and
    /// h = s / 2, N(m ± h) is expanded about m to h³. That suits the growth of a rate over one period, whose s is about 1%.
    /// </summary>
    /// <param name="stdDev">The remaining standard deviation s of the logarithm of their ratio.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddOption(double multiple, Lognormal received, Lognormal paid, double stdDev)
    {
        const double MinStdDev = 1e-12;
        var entries = SimdMath.AsVectors(Entries);
        var levels = SimdMath.AsVectors(Levels);
        var perStdDev = 1 / Math.Max(stdDev, MinStdDev);
        var half = stdDev / 2;
        var ratio = received.Over(paid);
        var receivedStep = Math.Exp(received.OnLevel * Spacing * Vector<double>.Count);
        var paidStep = Math.Exp(paid.OnLevel * Spacing * Vector<double>.Count);
        for (var row = 0; row * levels.Length < entries.Length; row++)
        {
            var first = multiple * received.At(levels[0], Shocks[row]);
            var second = multiple * paid.At(levels[0], Shocks[row]);
            var intercept = new Vector<double>(ratio.Intercept + ratio.OnShock * Shocks[row]);
            for (var block = 0; block < levels.Length; block++, first *= receivedStep, second *= paidStep)
            {
                var m = perStdDev * (ratio.OnLevel * levels[block] + intercept);
                var (cdf, density) = SimdNormal.CdfAndDensity(m);
                var even = cdf - half * half / 2 * m * density;
                var odd = half * density + half * half * half / 6 * (m * density * m - density);
                entries[row * levels.Length + block] += (first - second) * even + (first + second) * odd;
            }
        }
    }

    public void AddInnovation(double earlier, double amount) =>
        CollectionsMarshal.GetValueRefOrAddDefault(Innovations, earlier, out _) += amount;

    public void Add(ValueTable other, double factor)
    {
        foreach (var (earlier, amount) in other.Innovations)
        {
            AddInnovation(earlier, factor * amount);
        }

        TensorPrimitives.MultiplyAdd(other.Entries, factor, Entries, Entries);
    }
}

/// <summary>An amount with a given mean, whose logarithm loads on a factor's level and on its shock.</summary>
internal readonly record struct Lognormal(double Mean, double OnLevel, double OnShock)
{
    public static Lognormal Certain(double amount) => new(amount, OnLevel: 0, OnShock: 0);

    /// <summary>The logarithm of its ratio to another amount, which is linear in the level and the shock.</summary>
    public (double Intercept, double OnLevel, double OnShock) Over(Lognormal other) => (
        Math.Log(Mean / other.Mean) - (OnLevel * OnLevel - other.OnLevel * other.OnLevel) / 2,
        OnLevel - other.OnLevel,
        OnShock - other.OnShock);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> At(Vector<double> levels, int shock) =>
        Mean * SimdMath.Exp(OnLevel * levels + new Vector<double>(OnShock * shock - OnLevel * OnLevel / 2));
}
