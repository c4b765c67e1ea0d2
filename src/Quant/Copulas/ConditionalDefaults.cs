using System.Numerics;

namespace RiskPipeline.Quant.Copulas;

/// <summary>
/// Walks through a copula's factor nodes in blocks, one node to a SIMD lane, with each name's default probability at them.
/// </summary>
/// <param name="names">The size of the pool, which decides how fine the nodes are.</param>
/// <param name="excluded">By name, the chance of its very worst outcomes, if those are not to count.</param>
internal sealed class ConditionalDefaults(OneFactorCopula copula, double[] probabilities, int names, double[]? excluded = null)
{
    private static readonly int Lanes = Vector<double>.Count;

    private readonly Queue<(double Chance, OneFactorCopula Copula)> _regimes = new(copula.Regimes);
    private readonly Vector<double>[] _conditional = new Vector<double>[probabilities.Length];
    private (double Chance, OneFactorCopula Copula) _regime;
    private double[] _thresholds = [];
    private double[] _nodes = [];
    private double[] _weights = [];
    private int _first;

    public Vector<double> Weights => _regime.Chance * new Vector<double>(_weights, _first);

    /// <summary>By name.</summary>
    public ReadOnlySpan<Vector<double>> Probabilities => _conditional;

    public bool NextBlock()
    {
        _first += Lanes;
        if (_first >= _nodes.Length && !NextRegime())
        {
            return false;
        }

        var (factor, given) = (new Vector<double>(_nodes, _first), Vector<double>.Zero);
        for (var i = 0; i < _thresholds.Length; i++)
        {
            given = i > 0 && _thresholds[i] == _thresholds[i - 1] ? given : _regime.Copula.Conditional(_thresholds[i], factor);
            if (i < _conditional.Length)
            {
                _conditional[i] = given;
            }
            else
            {
                _conditional[i - _conditional.Length] -= given;
            }
        }

        return true;
    }

    private bool NextRegime()
    {
        if (!_regimes.TryDequeue(out _regime))
        {
            return false;
        }

        _thresholds = Array.ConvertAll<double, double>([.. probabilities, .. excluded ?? []], _regime.Copula.Threshold);
        (_nodes, _weights) = _regime.Copula.Quadrature(_thresholds, names);

        // Nodes of no weight fill the last block.
        var (count, padded) = (_nodes.Length, (_nodes.Length + Lanes - 1) / Lanes * Lanes);
        Array.Resize(ref _nodes, padded);
        Array.Resize(ref _weights, padded);
        _nodes.AsSpan(count).Fill(_nodes[count - 1]);
        _first = 0;
        return true;
    }
}
