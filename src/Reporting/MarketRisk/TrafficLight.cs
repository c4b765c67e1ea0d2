using MathNet.Numerics.Distributions;

namespace RiskPipeline.Reporting.MarketRisk;

/// <summary>The zones of a back-test. The numbers are the values of <c>backtest_zone</c>.</summary>
internal enum Zone
{
    Green = 0,
    Amber = 1,
    Red = 2,
}

/// <summary>The Basel Committee's (1996) test of the number of days on which the loss exceeded the 99% VaR.</summary>
internal readonly record struct TrafficLight(int Days, int Exceptions)
{
    /// <summary>The number of days that the test is meant for.</summary>
    public const int StandardDays = 250;

    private const double AmberFrom = 0.95;
    private const double RedFrom = 0.9999;

    /// <summary>The probability that a correct model has no more exceptions than these.</summary>
    public double Probability => Binomial.CDF((double)LossTail.VarTail, Days, Exceptions);

    /// <summary>A test without exceptions is green, although over five days or fewer its probability is above 95%.</summary>
    public Zone Zone => Probability switch
    {
        _ when Exceptions == 0 => Zone.Green,
        < AmberFrom => Zone.Green,
        < RedFrom => Zone.Amber,
        _ => Zone.Red,
    };
}
