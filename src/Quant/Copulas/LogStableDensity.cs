using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Copulas;

/// <summary>
/// The density of ln V for a positive stable V of index a, by Zolotarev's integral, which does not oscillate.
/// With k = a / (1 - a), the density at x is proportional to the integral over u from 0 to pi of exp(y - exp(y)),
/// where y = ln H(u) - k x. An instance is not thread-safe.
/// </summary>
internal sealed class LogStableDensity
{
    private const double LastNode = 24;
    private const double MaxStep = 0.04;
    private const double MinDensity = 1e-300;

    // The terms are negligible unless -LowerCutoff / a < y < UpperCutoff.
    private const double LowerCutoff = 24;
    private const double UpperCutoff = 4.5;

    private readonly double _power;
    private readonly double[] _logH;
    private readonly double[] _weights;
    private readonly double[] _terms;
    private readonly double[] _exponentials;

    public LogStableDensity(double index)
    {
        // With u = pi tanh(t), ln H ends up linear in t, and the midpoint rule in t converges exponentially.
        var step = Math.Min(MaxStep, 0.2 * (1 - index));
        double[] nodes = [.. Enumerable.Range(0, (int)(LastNode / step)).Select(i => (i + 0.5) * step)];
        _power = index / (1 - index);
        double LogH(double t)
        {
            var u = Math.PI * Math.Tanh(t);
            var sine = double.SinPi(2 / (1 + Math.Exp(2 * t)));
            return _power * Math.Log(Math.Sin(index * u) / sine) + Math.Log(Math.Sin((1 - index) * u) / sine);
        }

        _logH = Array.ConvertAll(nodes, LogH);
        _weights = Array.ConvertAll(nodes, t => 1 / (Math.Cosh(t) * Math.Cosh(t)));
        _terms = new double[nodes.Length];
        _exponentials = new double[nodes.Length];
        Centre = (LogH(0.5) / _power, 1 / _power);
    }

    /// <summary>The approximate position and width of the density's peak.</summary>
    public (double Mode, double Width) Centre { get; }

    /// <summary>The logarithm of the density at x, up to a constant.</summary>
    public double Log(double x)
    {
        // Only a range of nodes matters: below it the terms fall like exp(a y), and above it doubly exponentially.
        var shift = _power * x;
        var first = IndexOf(shift - LowerCutoff * (1 + _power) / _power);
        var end = Math.Max(IndexOf(shift + UpperCutoff), 1);
        var start = Math.Min(first, end - 1);
        var terms = _terms.AsSpan(start..end);
        var exponentials = _exponentials.AsSpan(start..end);
        TensorPrimitives.Subtract(_logH.AsSpan(start..end), shift, terms);
        TensorPrimitives.Exp<double>(terms, exponentials);
        TensorPrimitives.Subtract<double>(terms, exponentials, terms);
        TensorPrimitives.Exp<double>(terms, terms);
        return Math.Log(TensorPrimitives.Dot<double>(terms, _weights.AsSpan(start..end)) + MinDensity);
    }

    private int IndexOf(double logH)
    {
        var index = Array.BinarySearch(_logH, logH);
        return index < 0 ? ~index : index;
    }
}
