using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>A trade of a netting set, or one of its legs, whose value depends on one <see cref="MarketFactor"/>.</summary>
/// <param name="Rates">The discount curve of its own currency.</param>
internal abstract record MarketTrade(MarketFactor Factor, DiscountCurve Rates)
{
    // A derived trade takes these two from its market, so a with expression must not change them apart from it.
    public MarketFactor Factor { get; } = Factor;

    public DiscountCurve Rates { get; } = Rates;

    /// <summary>Turns its amounts into the netting set's: its size and side, times today's price of its currency.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>
    /// What a name's default before the end would pay, before the scale, if the netting set carries that as protection
    /// without a premium. The mean of that protection is then left out here.
    /// </summary>
    public (CreditCurve Name, double Payoff)? Cover { get; init; }

    /// <summary>The currency in which it pays, or null if that is the numeraire.</summary>
    public string? Currency { get; init; } = Factor.Kind == FactorKind.Rate ? Factor.Name : null;

    /// <summary>The time of a mandatory break, at which it is settled at its value.</summary>
    public double? Break { get; init; }

    /// <summary>The fixings to which its notional is reset, in their order. Its amounts are at today's forward rates.</summary>
    public IReadOnlyList<FxReset> Resets { get; init; } = [];

    /// <summary>The years until it has nothing left to pay.</summary>
    public double End => Breaks.DefaultIfEmpty().Max();

    /// <summary>The times at which its value jumps. No quote may move them, or a bump would change the paths.</summary>
    internal IEnumerable<double> Breaks => Payments.Select(time => Math.Min(time, Break ?? time));

    /// <summary>The factors on which it depends, each with the currency under whose measure it reads that factor.</summary>
    internal virtual IEnumerable<(MarketFactor Factor, string? Currency)> Risks => [(Factor, Currency)];

    /// <summary>Whether it is valued by <see cref="OnPaths"/>, because no table of one factor can hold it.</summary>
    internal virtual bool IsPricedOnPaths => false;

    /// <summary>The times at which it pays or may be exercised, if there is no break.</summary>
    protected abstract IEnumerable<double> Payments { get; }

    public MarketTrade Scaled(double factor) => this with { Scale = factor * Scale };

    /// <summary>Its value at a time, before <see cref="Scale"/>, as tables that add up.</summary>
    /// <param name="marginPeriod">The margin period in years.</param>
    internal abstract IEnumerable<TradePart> At(double time, double marginPeriod);

    /// <summary>
    /// What it is at a time step before its end, before <see cref="Scale"/>, if it <see cref="IsPricedOnPaths"/>.
    /// </summary>
    internal virtual ExchangeOption? OnPaths(MarketDynamics dynamics, int step, double marginPeriod) => null;

    /// <summary>The latest of its <see cref="Resets"/> at a time, or null if there has been none.</summary>
    internal FxReset? ResetBy(double time) => Resets.Count == 0 ? null : Resets.LastOrDefault(fixing => fixing.Time <= time);

    internal IEnumerable<TradePart> LessCover(double time, double marginPeriod)
    {
        if (Cover is var (name, payoff))
        {
            var table = new ValueTable(time, marginPeriod);
            var probability = name.Survival(time) - name.Survival(End);
            table.Add(Lognormal.Certain(-payoff * probability * Rates.DiscountFactor((time + End) / 2)));
            yield return new(table);
        }
    }
}

/// <summary>The fixing, at a time, of one currency's price in another.</summary>
internal sealed record FxReset(string Currency, string InCurrency, double Time);

/// <summary>Values that count only on the paths that have stayed within the given continuation regions.</summary>
internal sealed record TradePart(ValueTable Table, params ContinuationRegion[] Within);
