namespace RiskPipeline.Quant.Processes;

/// <summary>The <see cref="HullWhite"/> model with a volatility σ(t) that depends on time: dz = −a z dt + σ(t) dW.</summary>
internal sealed record PiecewiseHullWhite
{
    private readonly double[] _varianceAtStarts;

    public PiecewiseHullWhite(double meanReversion, PiecewiseVolatility volatility)
    {
        Unit = new(meanReversion, Volatility: 1);
        Volatility = volatility;
        _varianceAtStarts = new double[volatility.Pieces.Length];
        for (var piece = 1; piece < _varianceAtStarts.Length; piece++)
        {
            _varianceAtStarts[piece] = Variance(volatility.StartOf(piece));
        }
    }

    public PiecewiseHullWhite(double meanReversion, double volatility)
        : this(meanReversion, PiecewiseVolatility.Constant(volatility))
    {
    }

    /// <summary>The model with the same mean reversion and a volatility of 1, which gives the durations B.</summary>
    public HullWhite Unit { get; }

    public PiecewiseVolatility Volatility { get; }

    public double MeanReversion => Unit.MeanReversion;

    /// <inheritdoc cref="HullWhite.Duration"/>
    public double Duration(double time) => Unit.Duration(time);

    /// <summary>The variance of the short rate at a time.</summary>
    public double Variance(double time)
    {
        var piece = Volatility.IndexAt(time);
        var elapsed = time - Volatility.StartOf(piece);
        var volatility = Volatility.Pieces[piece].Value;

        // What is left of the variance at the start is exp(−2a t) = 1 − 2a × the unit variance.
        var unit = Unit.Variance(elapsed);
        return Math.Max(1 - 2 * MeanReversion * unit, 0) * _varianceAtStarts[piece] + volatility * volatility * unit;
    }

    /// <summary>The variance of the short rate at a time, given its level at an earlier one.</summary>
    public double Variance(double from, double to) =>
        Math.Max(Variance(to) - Math.Exp(-2 * MeanReversion * (to - from)) * Variance(from), 0);

    /// <summary>The covariance of the short rate with its integral from today, ∫ σ(u)² exp(−a (t − u)) B(t − u) du.</summary>
    public double Convexity(double time) => Volatility.Integrate(0, time, earlier => -Unit.Convexity(time - earlier));

    /// <summary>The model of constant volatility that gives the same prices to European options of one expiry.</summary>
    public HullWhite Until(double expiry) =>
        new(MeanReversion, expiry > 0 ? Math.Sqrt(Variance(expiry) / Unit.Variance(expiry)) : Volatility.At(0));

    public bool Equals(PiecewiseHullWhite? other) => other is not null && Unit == other.Unit && Volatility == other.Volatility;

    public override int GetHashCode() => Unit.GetHashCode();
}
