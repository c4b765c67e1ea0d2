using System.Numerics;

namespace RiskPipeline.Quant.Copulas;

/// <summary>
/// Walks through a copula's factor nodes in blocks, one node to a SIMD lane, with each name's default probability at them.
/// </summary>
internal sealed class ConditionalDefaults
{
    private static readonly int Lanes = Vector<double>.Count;

    private readonly OneFactorCopula _copula;
    private readonly double[] _thresholds;
    private readonly double[] _nodes;
    private readonly double[] _weights;
    private readonly Vector<double>[] _probabilities;
    private int _first = -Lanes;

    public ConditionalDefaults(OneFactorCopula copula, IEnumerable<double> defaultProbabilities)
    {
        _copula = copula;
        _thresholds = [.. defaultProbabilities.Select(copula.Threshold)];
        _probabilities = new Vector<double>[_thresholds.Length];
        (_nodes, _weights) = copula.Quadrature(_thresholds);

        // Nodes of no weight fill the last block.
        var padded = (_nodes.Length + Lanes - 1) / Lanes * Lanes;
        Array.Resize(ref _nodes, padded);
        Array.Resize(ref _weights, padded);
    }

    public Vector<double> Weights => new(_weights, _first);

    /// <summary>By name.</summary>
    public ReadOnlySpan<Vector<double>> Probabilities => _probabilities;

    public bool NextBlock()
    {
        _first += Lanes;
        if (_first >= _nodes.Length)
        {
            return false;
        }

        var factor = new Vector<double>(_nodes, _first);
        for (var name = 0; name < _thresholds.Length; name++)
        {
            _probabilities[name] = name > 0 && _thresholds[name] == _thresholds[name - 1]
                ? _probabilities[name - 1]
                : _copula.Conditional(_thresholds[name], factor);
        }

        return true;
    }

    /// <summary>The derivative of a name's conditional default probability in its unconditional one.</summary>
    public Vector<double> Slope(int name) => _copula.ConditionalSlope(_thresholds[name], new(_nodes, _first));
}
