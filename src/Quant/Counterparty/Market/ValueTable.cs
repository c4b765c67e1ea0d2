using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>
/// Today's worth of what trades pay after one time, by the level of their factor then. Levels are in deviations under the
/// forward measure of that time. Two more rows have the factor shocked by one deviation of the margin period, up and down.
/// </summary>
/// <param name="window">The margin period in years.</param>
internal sealed class ValueTable(double time, double window)
{
    private const int Nodes = 41;
    private const double Spacing = 0.25;
    private const double Lowest = -Spacing * (Nodes - 1) / 2;

    private static readonly int[] Shocks = [0, 1, -1];

    private readonly double[][] _rows = [.. Shocks.Take(window > 0 ? 3 : 1).Select(_ => new double[Nodes])];

    public double Time => time;

    public double Window => window;

    /// <summary>By earlier time, the amount on the level then, less its mean given the level now.</summary>
    public Dictionary<double, double> Surprises { get; } = [];

    /// <summary>Over the factor's law.</summary>
    public double Mean => Spacing * _rows[0].Select((value, node) => value * Gaussian.Density(Lowest + node * Spacing)).Sum();

    /// <param name="value">Of the level and the shock.</param>
    public void Add(Func<double, int, double> value)
    {
        for (var row = 0; row < _rows.Length; row++)
        {
            for (var node = 0; node < Nodes; node++)
            {
                _rows[row][node] += value(Lowest + node * Spacing, Shocks[row]);
            }
        }
    }

    public void Add(Lognormal term)
    {
        Span<double> values = stackalloc double[Nodes];
        var (value, step, up) = (term.At(Lowest, shock: 0), Math.Exp(term.OnLevel * Spacing), Math.Exp(term.OnShock));
        for (var node = 0; node < Nodes; node++, value *= step)
        {
            values[node] = value;
        }

        ReadOnlySpan<double> shocked = [1, up, 1 / up];
        for (var row = 0; row < _rows.Length; row++)
        {
            TensorPrimitives.MultiplyAdd(values, shocked[row], _rows[row], _rows[row]);
        }
    }

    public void AddSurprise(double earlier, double amount) =>
        CollectionsMarshal.GetValueRefOrAddDefault(Surprises, earlier, out _) += amount;

    public void Add(ValueTable other, double factor)
    {
        foreach (var (earlier, amount) in other.Surprises)
        {
            AddSurprise(earlier, factor * amount);
        }

        for (var row = 0; row < _rows.Length; row++)
        {
            for (var node = 0; node < Nodes; node++)
            {
                _rows[row][node] += factor * other._rows[row][node];
            }
        }
    }

    /// <summary>The value at a level, and its move over the margin period for a standard normal draw, which has mean 0.</summary>
    public (double Value, double Move) At(double level, double draw)
    {
        var place = (level - Lowest) / Spacing;
        var value = FourPoints.At(_rows[0], place);
        if (_rows.Length == 1)
        {
            return (value, 0);
        }

        var (up, down) = (FourPoints.At(_rows[1], place), FourPoints.At(_rows[2], place));
        return (value, (up - down) / 2 * draw + ((up + down) / 2 - value) * (draw * draw - 1));
    }
}

/// <summary>An amount with a given mean, whose logarithm loads on a factor's level and on its shock.</summary>
internal readonly record struct Lognormal(double Mean, double OnLevel, double OnShock)
{
    public double At(double level, int shock) => Mean * Math.Exp(OnLevel * (level - OnLevel / 2) + OnShock * shock);
}
