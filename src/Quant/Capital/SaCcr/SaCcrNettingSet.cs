namespace RiskPipeline.Quant.Capital.SaCcr;

/// <summary>
/// A netting set under the standardised approach for counterparty credit risk (SA-CCR): Basel Committee (2019), CRE52. Its
/// positions are grouped once, so that it can be evaluated on many dates.
/// </summary>
internal sealed class SaCcrNettingSet(IReadOnlyList<SupervisoryTrade> trades, SupervisoryMargin? margin)
{
    public const double BusinessDaysPerYear = 250;

    private readonly List<HedgingSet> _hedgingSets =
    [
        .. trades.SelectMany(trade => trade.Positions)
            .GroupBy(position => position.Underlying.HedgingSet, (label, positions) => new HedgingSet(label, positions))
            .OrderBy(hedgingSet => hedgingSet.Label, StringComparer.Ordinal),
    ];

    /// <summary>Its margin terms, or null if it is unmargined.</summary>
    public SupervisoryMargin? Margin => margin;

    /// <summary>
    /// The netting set as it will be after some years, if no trade is added. Maturities and durations shorten, notionals
    /// amortise, and trades that have ended drop out. Deltas, share prices and exchange rates stay as they are today.
    /// </summary>
    public SaCcrState At(double time)
    {
        Require.NotNegative(time, "the time");
        AddOn AddOnWith(Func<double, double> maturityFactor) =>
            new([.. _hedgingSets.Select(hedgingSet => (hedgingSet.Label, hedgingSet.AddOn(time, maturityFactor)))]);

        return new(
            AddOnWith(UnmarginedMaturityFactor),
            margin is null ? null : (margin, AddOnWith(_ => margin.MaturityFactor)),
            EffectiveMaturity(time));
    }

    /// <summary>MF = sqrt(min(M, 1 year)), where M is at least ten business days (CRE52.48).</summary>
    private static double UnmarginedMaturityFactor(double maturity) =>
        Math.Sqrt(Math.Clamp(maturity, SupervisoryPosition.ShortestPeriod, 1));

    /// <summary>It has no five-year cap, which MAR50.15 lifts for CVA capital.</summary>
    private double EffectiveMaturity(double time)
    {
        var running = trades.Where(trade => trade.Maturity > time).ToList();
        var notional = running.Sum(trade => trade.Notional);
        return notional > 0 ? Math.Max(running.Sum(trade => trade.Notional * (trade.Maturity - time)) / notional, 1) : 1;
    }
}
