namespace RiskPipeline.Quant.Curves;

/// <summary>
/// A piecewise constant function of time, such as a forward rate or a hazard rate. Each level holds up to and including its time,
/// and the last also holds beyond.
/// </summary>
internal sealed class PiecewiseConstantRate
{
    private readonly double[] _times;
    private readonly double[] _rates;
    private readonly double[] _integralsBefore;

    public PiecewiseConstantRate(IEnumerable<double> times, IEnumerable<double> rates)
    {
        _times = [.. times];
        _rates = [.. rates];
        Require.That(_times.Length > 0 && _times.Length == _rates.Length, "a curve needs at least one time, and a rate for each");
        _integralsBefore = new double[_times.Length];
        var integral = 0.0;
        for (var i = 0; i < _times.Length; i++)
        {
            _integralsBefore[i] = integral;
            var rate = Require.Finite(_rates[i], "a curve's rate");
            var length = Require.Positive(_times[i] - Start(i), "the step between a curve's times");
            integral += rate * length;
        }
    }

    public IReadOnlyList<double> Times => _times.AsReadOnly();

    public IReadOnlyList<double> Rates => _rates.AsReadOnly();

    public ReadOnlySpan<double> Levels => _rates;

    /// <summary>The end of every piece but the last, which has none.</summary>
    public ReadOnlySpan<double> Ends => _times.AsSpan(..^1);

    public double Rate(int piece) => _rates[piece];

    /// <summary>The rate at a time. A pillar belongs to the piece that ends there.</summary>
    public double RateAt(double time) => _rates[PieceOf(time)];

    /// <summary>The end of a piece, which is infinity for the last.</summary>
    public double End(int piece) => piece == _times.Length - 1 ? double.PositiveInfinity : _times[piece];

    /// <summary>The integral of the rate from 0 to a time.</summary>
    public double Integral(double time)
    {
        var piece = PieceOf(time);
        return _integralsBefore[piece] + _rates[piece] * (time - Start(piece));
    }

    /// <summary>The integral of the rate between two times.</summary>
    public double Integral(double from, double to)
    {
        var piece = PieceOf(from);
        return to <= End(piece) ? _rates[piece] * (to - from) : Integral(to) - Integral(from);
    }

    private int PieceOf(double time)
    {
        const int Stride = 8;
        var piece = 0;
        var last = _times.Length - 1;
        while (piece + Stride < last && _times[piece + Stride] < time)
        {
            piece += Stride;
        }

        while (piece < last && _times[piece] < time)
        {
            piece++;
        }

        return piece;
    }

    private double Start(int piece) => piece == 0 ? 0 : _times[piece - 1];
}
