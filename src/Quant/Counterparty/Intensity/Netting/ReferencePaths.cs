using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Counterparty.Market;

namespace RiskPipeline.Quant.Counterparty.Intensity;

/// <summary>One batch of paths of a reference name, and of the swaps on it.</summary>
internal sealed class ReferencePaths(FactorName name, ReferenceSwap[] swaps, FactorNoise noise, int batch, double[][] increments)
{
    // A name this near its default, as a share of the probability, counts as partly alive. So no default flips under a bump.
    private const double Ramp = 0.15;

    private readonly IntensityPaths _paths = new(name.Credit, increments);
    private readonly double[] _ranks = noise.Uniforms(batch, $"default {name.Id}");
    private readonly double[][] _shocks = noise.Normals(batch, $"window {name.Id}");
    private readonly double[] _alive = new double[increments[0].Length];
    private int _cell;

    public FactorName Name => name;

    public ReferenceSwap[] Swaps { get; private set; } = swaps;

    public void MoveTo(int cell, double time, bool isParty)
    {
        (_cell, Swaps) = (cell, Array.FindAll(Swaps, swap => swap.IsRunning(cell)));
        if (Swaps.Length == 0)
        {
            return;
        }

        _paths.MoveTo(cell, time);
        for (var path = 0; path < _alive.Length; path++)
        {
            // A party's survival is already in the weight of the path.
            var survival = _paths.Survival(path);
            var (margin, ramp) = (survival - _ranks[path], Ramp * survival * (1 - survival));
            _alive[path] = isParty || 2 * margin >= ramp ? 1 : 2 * margin <= -ramp ? 0 : 0.5 + margin / ramp;
        }
    }

    /// <summary>The rate at which it defaults on a path: 0 once it has, or no longer matters.</summary>
    public double Hazard(int path) => Swaps.Length == 0 ? 0 : _alive[path] * _paths.Hazard(path);

    /// <summary>A swap's value, its move as the intensity diffuses over the margin period, and its jump at a default.</summary>
    public (double Value, double Move, double Jump) Of(ReferenceSwap swap, int path, double window)
    {
        var level = _paths.Levels[path];
        var value = swap.Value(_cell, level);
        var shock = name.Credit.Intensity.Volatility * Math.Sqrt(level * window) * _shocks[_cell][path];
        var move = window > 0 ? swap.Value(_cell, level + Math.Clamp(shock, -level, level)) - value : 0;
        return (_alive[path] * value, _alive[path] * move, swap.Payout(_cell) - value);
    }
}
