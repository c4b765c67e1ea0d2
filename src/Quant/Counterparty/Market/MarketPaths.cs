using RiskPipeline.Quant.Processes;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>One batch of paths of a book's factors, in deviations.</summary>
internal sealed class MarketPaths
{
    private readonly double[] _times;
    private readonly double[][][] _levels;
    private readonly double[][][] _shocks;
    private readonly double[][][] _between;
    private readonly HullWhite[] _units;

    public MarketPaths(MarketFactor[] factors, double[] times, FactorNoise noise, int batch, Func<MarketFactor, double> correlation)
    {
        _times = times;
        _units = Array.ConvertAll(factors, factor => new HullWhite(factor.Speed, Volatility: 1));
        _levels =
        [
            .. factors.Select((factor, i) => Levels(_units[i], noise.Motion(batch, i == 0 ? "" : factor.Id, correlation(factor)))),
        ];
        _shocks = Array.ConvertAll(factors, factor => noise.Normals(batch, $"window {factor.Id}"));
        _between = Array.ConvertAll(factors, factor => noise.Normals(batch, $"between {factor.Id}"));
    }

    /// <summary>Adds a holding's value on each path, and its move over the margin period.</summary>
    public void Add(Holding holding, int cell, Span<double> values, Span<double> moves)
    {
        var (levels, shocks, rule) = (_levels[holding.Factor][cell], _shocks[holding.Factor][cell], holding.Rule);
        var atExpiry = rule is null ? null : LevelsAt(holding.Factor, rule.Expiry);
        for (var path = 0; path < levels.Length; path++)
        {
            if (rule is null || rule.Sign * (atExpiry![path] - rule.Boundary) > 0)
            {
                var (value, move) = holding.Table.At(levels[path], shocks[path]);
                (values[path], moves[path]) = (values[path] + value, moves[path] + move);
            }
        }
    }

    // The correlation between the levels at two times.
    private static double Kept(HullWhite unit, double from, double to) =>
        Math.Exp(-unit.Speed * (to - from)) * Math.Sqrt(unit.Variance(from) / unit.Variance(to));

    private double[][] Levels(HullWhite unit, double[][] increments)
    {
        for (var cell = 0; cell < _times.Length; cell++)
        {
            var (before, row, past) = (cell == 0 ? 0 : _times[cell - 1], increments[cell], increments[Math.Max(cell - 1, 0)]);
            var kept = Kept(unit, before, _times[cell]);
            var fresh = Math.Sqrt((1 - kept * kept) / (_times[cell] - before));
            for (var path = 0; path < row.Length; path++)
            {
                row[path] = kept * past[path] + fresh * row[path];
            }
        }

        return increments;
    }

    // Between two times of the grid: a bridge.
    private double[] LevelsAt(int factor, double time)
    {
        var (unit, cell) = (_units[factor], Array.FindIndex(_times, each => each >= time));
        var (first, second) = (cell == 0 ? 0 : Kept(unit, _times[cell - 1], time), Kept(unit, time, _times[cell]));
        var joint = 1 - first * first * second * second;
        var (onBefore, onAfter) = (first * (1 - second * second) / joint, second * (1 - first * first) / joint);
        var rest = Math.Sqrt(Math.Max(1 - onBefore * first - onAfter * second, 0));
        var (before, after) = (_levels[factor][Math.Max(cell - 1, 0)], _levels[factor][cell]);
        return [.. _between[factor][cell].Select((draw, path) => onBefore * before[path] + onAfter * after[path] + rest * draw)];
    }
}
