using System.Numerics;
using MathNet.Numerics;

namespace RiskPipeline.Quant.Processes;

/// <summary>A CIR process given both its ends: the density of the end, and the transform of the integral in between.</summary>
internal sealed class CirBridge
{
    private const double Negligible = 1e-15;

    private readonly Cir _process;
    private readonly double _time;
    private readonly double _end;

    // The Bessel law of the count that mixes the chi-square, from its least likely count that matters.
    private readonly List<double> _counts = [1];
    private readonly int _firstCount;

    public CirBridge(Cir process, double time, double end)
    {
        (_process, _time, _end) = (process, time, end);
        var (scale, order) = (process.Scale(time), process.Feller);
        var (poisson, gamma) = (process.Start * Math.Exp(-process.Speed * time) / (2 * scale), end / (2 * scale));
        var product = poisson * gamma;
        var mode = (int)((Math.Sqrt((order - 1) * (order - 1) + 4 * product) - (order - 1)) / 2);
        for (var count = mode; _counts[^1] > Negligible; count++)
        {
            _counts.Add(_counts[^1] * product / ((count + 1) * (count + order)));
        }

        for (_firstCount = mode; _firstCount > 0 && _counts[0] > Negligible; _firstCount--)
        {
            _counts.Insert(0, _counts[0] * _firstCount * (_firstCount - 1 + order) / product);
        }

        var total = _counts.Sum();
        _counts = _counts.ConvertAll(weight => weight / total);
        var logMode = (mode == 0 ? 0 : mode * Math.Log(product)) - SpecialFunctions.FactorialLn(mode)
            - SpecialFunctions.GammaLn(mode + order);
        Density = total * Math.Exp(logMode + order * Math.Log(gamma) - poisson - gamma) / end;
    }

    public double Density { get; }

    /// <summary>E[exp(−wY) | both ends] (Pitman and Yor, 1982).</summary>
    public Complex Transform(Complex w)
    {
        var (speed, variance, duration) = (_process.Speed, _process.Volatility * _process.Volatility, _process.Duration(_time));
        var gamma = Complex.Sqrt(speed * speed + 2 * variance * w);
        var decay = Complex.Exp(-gamma * _time);
        var rate = gamma / (1 - decay);
        var logRatio = Complex.Log(rate * duration) - variance * w * _time / (gamma + speed);
        var (square, series) = (Complex.Exp(2 * logRatio), Complex.Zero);
        for (var i = _counts.Count - 1; i >= 0; i--)
        {
            series = series * square + _counts[i];
        }

        var ends = (_process.Start + _end) * (2 / duration - speed - rate * (1 + decay)) / variance;
        return Complex.Exp((_process.Feller + 2 * _firstCount) * logRatio + ends) * series;
    }

    /// <summary>The mean and variance of the integral, from the transform near 0.</summary>
    public (double Mean, double Variance) Moments()
    {
        var free = _process.Moments(_time);
        var step = 3e-3 / (free.IntegralMean + free.IntegralVariance / free.IntegralMean + _end * _time);
        var (once, twice) = (Math.Log(Transform(step).Real), Math.Log(Transform(2 * step).Real));
        return ((twice - 4 * once) / (2 * step), (twice - 2 * once) / (step * step));
    }
}
