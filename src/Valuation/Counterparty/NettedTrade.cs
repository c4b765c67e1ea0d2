using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>A trade of a netting set, with its value.</summary>
/// <param name="Scale">
/// The factor that converts the trade's amounts to the netting set's currency. It is the exchange rate, or 0 for a trade whose
/// names and dates are simulated but whose value is left out.
/// </param>
internal sealed record NettedTrade(Trade Trade, TradeValue Value, double Scale)
{
    public double Pv => Scale * Value.Pv;

    /// <summary>The subject of the issuer's credit curve, or the trade's reference name if it has no single issuer.</summary>
    public required string Curve { get; init; }

    /// <inheritdoc cref="Product.NameCanDefault"/>
    public required bool NameCanDefault { get; init; }

    /// <summary>
    /// The pool terms of an index CDS or a tranche at risk. They fail if a member has no curve, even if the trade has a mark.
    /// </summary>
    public Outcome<PoolTerms>? Pooled { get; init; }

    /// <summary>
    /// The simulated legs of a trade that moves with the market, in units of its own currency. They fail without a volatility.
    /// </summary>
    public Outcome<IReadOnlyList<MarketTrade>>? Simulated { get; init; }

    public IReadOnlyList<MarketTrade> Legs => Simulated?.Value ?? [];

    /// <summary>Whether a model of credit carries a part of it.</summary>
    public bool IsOnCredit => Value.Contract is not null || Pooled?.Value is not null || IssuerRisk.Count > 0;

    /// <summary>The CDS that stand for the trade's <see cref="TradeValue.IssuerRisk"/>, in the trade's own currency.</summary>
    public IReadOnlyList<CreditDefaultSwap> IssuerRisk { get; init; } = [];

    /// <summary>
    /// The payments that are certain but not yet made, in the netting set's currency. Every model carries them.
    /// </summary>
    public IReadOnlyList<KnownAmount> Owed => [.. Value.Owed.Select(owed => owed with { Amount = Scale * owed.Amount })];

    /// <summary>
    /// The part at risk as single-name CDS in the netting set's currency, or none if it cannot be written so. An index CDS
    /// gives one on each surviving member, and a member may be a party. Each is named by the subject of its curve.
    /// </summary>
    public IReadOnlyList<(string Name, CreditDefaultSwap Contract)> Swaps => (Value.Contract, Pooled?.Value) switch
    {
        ({ } cds, _) => [(Curve, Scaled(cds))],
        (_, { Tranche: null } index) =>
            [.. index.Pool.Live.Select(member => (member.Name, Scaled(index.Contract, member.Weight)))],
        _ => [.. IssuerRisk.Select(cds => (Curve, Scaled(cds)))],
    };

    /// <summary>The subjects of the credit curves on which the trade's value depends.</summary>
    public IEnumerable<string> Curves
    {
        get
        {
            if (Pooled?.Value is { } terms)
            {
                return terms.Pool.Live.Select(member => member.Name);
            }

            var dependsOnOwnCurve = IsOnCredit || Legs.Any(leg => leg.Factor.Kind == FactorKind.Spread);
            return dependsOnOwnCurve ? [Curve] : [];
        }
    }

    /// <summary>The trade as the exposure engine takes it, with each name identified by the key of its curve.</summary>
    /// <param name="rates">The curve of its currency.</param>
    public PortfolioTrade AsPortfolioTrade(DiscountCurve rates)
    {
        var trade = new PortfolioTrade(Trade.Currency, rates) { Legs = [.. Legs.Select(leg => leg.Scaled(Scale))] }
            .Owing(Owed)
            .WithSwaps([.. Swaps.Select(swap => (Names.Key(swap.Name), swap.Contract))]);
        if (Pooled?.Value is not (var pool, { } tranche, var contract, var mark))
        {
            return trade;
        }

        (string, double)[] members = [.. pool.Live.Select(member => (Names.Key(member.Name), member.Weight))];
        return trade.WithTranche(new(members, pool.Defaulted, tranche, Scaled(contract), Scale * mark));
    }

    /// <summary>This trade with only its certain payments, and without the part that moves with the market.</summary>
    public NettedTrade OnlyOwed() =>
        this with { Value = Value with { IsAtRisk = false, Contract = null }, Pooled = null, Simulated = null, IssuerRisk = [] };

    /// <summary>Converts a CDS's notional to the netting set's currency, and multiplies it by a weight.</summary>
    private CreditDefaultSwap Scaled(CreditDefaultSwap cds, double weight = 1) =>
        cds with { Notional = Scale * weight * cds.Notional };
}
