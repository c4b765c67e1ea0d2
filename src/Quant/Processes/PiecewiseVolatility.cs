namespace RiskPipeline.Quant.Processes;

/// <summary>A volatility that is constant up to each expiry, and keeps its last value after them.</summary>
internal sealed record PiecewiseVolatility((double Expiry, double Value)[] Pieces)
{
    public static PiecewiseVolatility Constant(double value) => new([(double.PositiveInfinity, value)]);

    /// <summary>The index of the piece that holds just before a time.</summary>
    public int IndexAt(double time)
    {
        var index = 0;
        while (index < Pieces.Length - 1 && Pieces[index].Expiry < time)
        {
            index++;
        }

        return index;
    }

    public double At(double time) => Pieces[IndexAt(time)].Value;

    public double StartOf(int index) => index == 0 ? 0 : Pieces[index - 1].Expiry;

    /// <summary>The integral of the volatility squared times a function, given that function's antiderivative.</summary>
    public double Integrate(double from, double to, Func<double, double> antiderivative)
    {
        var sum = 0.0;
        var atEnd = antiderivative(to);
        for (var index = IndexAt(to); index >= 0 && to > from; index--)
        {
            var start = Math.Max(StartOf(index), from);
            var atStart = antiderivative(start);
            sum += Pieces[index].Value * Pieces[index].Value * (atEnd - atStart);
            atEnd = atStart;
            to = start;
        }

        return sum;
    }

    /// <summary>The integral of the volatility squared.</summary>
    public double Variance(double from, double to) => Integrate(from, to, time => time);

    public bool Equals(PiecewiseVolatility? other) =>
        ReferenceEquals(this, other) || (other is not null && Pieces.SequenceEqual(other.Pieces));

    public override int GetHashCode() => Pieces.Length;
}
