using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Copulas;

/// <summary>
/// The density of ln V for a positive stable V, by Zolotarev's integral, which does not oscillate: with k = a / (1 - a) it is
/// proportional to the integral over u from 0 to pi of exp(y - exp(y)), where y = ln H(u) - k x. Not safe to share.
/// </summary>
internal sealed class LogStableDensity
{
    private const double LastNode = 24;

    private readonly double _power;
    private readonly double[] _logH;
    private readonly double[] _weights;
    private readonly double[] _terms;
    private readonly double[] _growth;

    public LogStableDensity(double index)
    {
        // With u = pi tanh(t), ln H ends up linear in t, and the midpoint rule in t converges exponentially.
        var step = Math.Min(0.04, 0.2 * (1 - index));
        double[] nodes = [.. Enumerable.Range(0, (int)(LastNode / step)).Select(i => (i + 0.5) * step)];
        _power = index / (1 - index);
        double LogH(double t)
        {
            var (u, sine) = (Math.PI * Math.Tanh(t), double.SinPi(2 / (1 + Math.Exp(2 * t))));
            return _power * Math.Log(Math.Sin(index * u) / sine) + Math.Log(Math.Sin((1 - index) * u) / sine);
        }

        _logH = Array.ConvertAll(nodes, LogH);
        _weights = Array.ConvertAll(nodes, t => 1 / (Math.Cosh(t) * Math.Cosh(t)));
        (_terms, _growth) = (new double[nodes.Length], new double[nodes.Length]);
        Centre = (LogH(0.5) / _power, 1 / _power);
    }

    public (double Mode, double Width) Centre { get; }

    public double Log(double x)
    {
        // Only a window of nodes counts: below it the terms fall like exp(a y), and above it doubly exponentially.
        var shift = _power * x;
        var (first, end) = (Place(shift - 24 * (1 + _power) / _power), Math.Max(Place(shift + 4.5), 1));
        var start = Math.Min(first, end - 1);
        var terms = _terms.AsSpan(start..end);
        var growth = _growth.AsSpan(start..end);
        TensorPrimitives.Subtract(_logH.AsSpan(start..end), shift, terms);
        TensorPrimitives.Exp<double>(terms, growth);
        TensorPrimitives.Subtract<double>(terms, growth, terms);
        TensorPrimitives.Exp<double>(terms, terms);
        return Math.Log(TensorPrimitives.Dot<double>(terms, _weights.AsSpan(start..end)) + 1e-300);
    }

    private int Place(double logH)
    {
        var found = Array.BinarySearch(_logH, logH);
        return found < 0 ? ~found : found;
    }
}
