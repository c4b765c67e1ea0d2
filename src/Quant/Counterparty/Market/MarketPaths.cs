using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>One batch of paths of a book's factors, in deviations.</summary>
internal sealed class MarketPaths
{
    private readonly FactorTimes[] _factors;
    private readonly double[][][] _levels;
    private readonly double[][][] _shocks;
    private readonly double[][][] _between;

    public MarketPaths(FactorTimes[] factors, FactorNoise noise, int batch, Func<MarketFactor, double> correlation)
    {
        // A spread keeps its own id, under which the name's intensity has the same motion.
        double[][] Motion(MarketFactor factor, bool leads) =>
            noise.Motion(batch, leads && factor.Kind != FactorKind.Spread ? "" : factor.Id, correlation(factor));
        _factors = factors;
        _levels = [.. factors.Select((each, place) => Levels(each, Motion(each.Factor, leads: place == 0)))];
        _shocks = Array.ConvertAll(factors, each => noise.Normals(batch, $"window {each.Factor.Id}"));
        _between = Array.ConvertAll(factors, each => noise.Normals(batch, $"between {each.Factor.Id}"));
    }

    /// <summary>Adds a holding's value on each path, and its move over the margin period.</summary>
    public void Add(Holding holding, int cell, Span<double> values, Span<double> moves)
    {
        var (levels, shocks, rule) = (_levels[holding.Factor], _shocks[holding.Factor][cell], holding.Rule);
        var atExpiry = rule is null ? null : LevelsAt(holding.Factor, rule.Expiry);
        for (var path = 0; path < values.Length; path++)
        {
            if (rule is null || rule.Sign * (atExpiry![path] - rule.Boundary) > 0)
            {
                var (value, move) = holding.Table.At(levels[cell][path], shocks[path]);
                foreach (var (earlier, amount) in holding.OnPast)
                {
                    value += amount * levels[earlier][path];
                }

                (values[path], moves[path]) = (values[path] + value, moves[path] + move);
            }
        }
    }

    private static double[][] Levels(FactorTimes factor, double[][] increments)
    {
        foreach (var (cell, row) in increments.Index())
        {
            var (kept, fresh) = factor.Step(cell);
            TensorPrimitives.Multiply(row, fresh, row);
            if (cell > 0)
            {
                TensorPrimitives.MultiplyAdd(increments[cell - 1], kept, row, row);
            }
        }

        return increments;
    }

    private double[] LevelsAt(int factor, double time)
    {
        var (cell, onBefore, onCell, rest) = _factors[factor].Bridge(time);
        var (before, after) = (_levels[factor][Math.Max(cell - 1, 0)], _levels[factor][cell]);
        return [.. _between[factor][cell].Select((draw, path) => onBefore * before[path] + onCell * after[path] + rest * draw)];
    }
}
