using System.Numerics;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Options;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>A European option on a lognormal forward, settled in cash. It keeps its volatility, and rates are certain.</summary>
internal sealed record BlackTrade(
    MarketFactor Factor, DiscountCurve Rates, bool IsCall, double Forward, double Strike, double Volatility, double Expiry)
    : MarketTrade(Factor, Rates)
{
    /// <summary>Today's value of what it pays at the expiry whatever the forward does.</summary>
    internal double Certain { get; init; }

    /// <summary>The party whose share is the underlying, which falls to 0 at its default, or null if there is none.</summary>
    internal (Party Party, CreditCurve Curve)? Issuer { get; private init; }

    /// <summary>The credit curve that stands for an index, if the forward is the spread of one.</summary>
    internal CreditCurve? IndexCurve { get; init; }

    public double Value => Certain + Rates.DiscountFactor(Expiry)
        * (IsCall ? Black.Call(Forward, Strike, Volatility, Expiry) : Black.Put(Forward, Strike, Volatility, Expiry));

    /// <summary>An option whose forward may jump at a default has no table, since the jump would lie far outside it.</summary>
    internal override bool IsPricedOnPaths => Factor.Kind == FactorKind.Spread || Issuer is not null;

    protected override IEnumerable<double> Payments => [Expiry];

    /// <summary>The same option at the volatility that reproduces a price.</summary>
    public BlackTrade FittedTo(double price)
    {
        var call = (price - Certain) / Rates.DiscountFactor(Expiry) + (IsCall ? 0 : Forward - Strike);
        return this with { Volatility = Black.ImpliedVolatility(call, Forward, Strike, Expiry) };
    }

    /// <summary>
    /// The same option, at the same price, on a share that is lognormal until a party's default and then worthless (Merton,
    /// 1976). The default explains a part of the implied volatility, and the rest is the share's own.
    /// </summary>
    /// <exception cref="CalibrationException">The default alone is worth more than the option's time value.</exception>
    public BlackTrade OnShareOf(Party party, CreditCurve curve)
    {
        var call = Black.Call(Forward, Strike, Volatility, Expiry);
        var strike = Strike * curve.Survival(Expiry);
        return call > Forward - strike
            ? this with { Issuer = (party, curve), Volatility = Black.ImpliedVolatility(call, Forward, strike, Expiry) }
            : throw new CalibrationException($"the volatility of {Factor.Name}'s shares is too low for its CDS spread");
    }

    internal override IEnumerable<TradePart> At(double time, double marginPeriod)
    {
        if (time >= Expiry || IsPricedOnPaths)
        {
            return [];
        }

        var table = new ValueTable(time, marginPeriod);
        var forward = ForwardAt(time, marginPeriod);
        var discountFactor = Rates.DiscountFactor(Expiry);
        var stdDev = Volatility * Math.Sqrt(Expiry - time);
        table.Add((levels, shock) =>
            new Vector<double>(Certain) + discountFactor * Black.Price(IsCall, forward.At(levels, shock), new(Strike), stdDev));
        return [new(table)];
    }

    internal override ExchangeOption OnPaths(MarketDynamics dynamics, int step, double marginPeriod)
    {
        var time = dynamics.Times[step];
        var discountFactor = Rates.DiscountFactor(Expiry);
        var survivalSoFar = Issuer?.Curve.Survival(time) ?? 1;
        var survival = (Issuer?.Curve.Survival(Expiry) ?? 1) / survivalSoFar;
        var amount = ForwardAt(time, marginPeriod) with { Mean = discountFactor * Forward / survivalSoFar };
        var underlying = new OptionLeg(Factor, Currency, amount) { LostAtDefaultOf = Issuer?.Party };
        var strike = new OptionLeg(MarketFactor.None, Currency, Lognormal.Certain(discountFactor * Strike * survival));
        var (received, paid) = IsCall ? (underlying, strike) : (strike, underlying);
        var variance = Volatility * Volatility * (Expiry - time);
        return new(received, paid, variance, Math.Max(variance - Volatility * Volatility * marginPeriod, 0))
        {
            Certain = Certain + (IsCall ? 0 : discountFactor * Strike * (1 - survival)),
        };
    }

    private Lognormal ForwardAt(double time, double marginPeriod) =>
        new(Forward, Volatility * Math.Sqrt(time), Volatility * Math.Sqrt(Math.Min(marginPeriod, Expiry - time)));
}
