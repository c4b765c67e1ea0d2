using RiskPipeline.Quant.Counterparty.CirIntensities;
using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;

namespace RiskPipeline.Quant.Tests.Counterparty;

/// <summary>A trade as single-name CDS, in the form that the one-name engine and the nested valuation also read.</summary>
internal sealed record CirTrade(IReadOnlyList<(FactorName Reference, CdsFlows Flows)> Swaps)
{
    public IReadOnlyList<KnownAmount> Owed { get; init; } = [];
}

/// <summary>A netting set on names with CIR++ intensities, from which the tests make the engine's cases.</summary>
internal sealed record CirNettingSet(FactorName Counterparty, FactorName? Own, IReadOnlyList<CirTrade> Trades)
{
    public IReadOnlyList<MarketTrade> MarketTrades { get; init; } = [];

    public CounterpartyRisk Evaluate(CrossAssetModel market, ExposureRequest request, bool hasCopula = false) =>
        ExposureEngine.Evaluate(Case(market, request, hasCopula))[0];

    public ExposureCase Case(CrossAssetModel market, ExposureRequest request, bool hasCopula)
    {
        var empty = new PortfolioTrade(Currency: null, market.Discount);
        var creditTrades = Trades.Select(trade => empty.Owing(trade.Owed) with
        {
            Swaps = [.. trade.Swaps.Select(swap => new CreditSwap(swap.Reference.Id, ToCreditFlows(swap.Flows)))],
        });
        var marketTrades = MarketTrades.Select(leg => empty with { Legs = [leg] });
        var portfolio = new Portfolio(Counterparty.Id, Own?.Id, [.. creditTrades, .. marketTrades]);
        var names = Trades.SelectMany(trade => trade.Swaps, (_, swap) => swap.Reference).Append(Counterparty).Append(Own)
            .OfType<FactorName>().Distinct().ToDictionary(name => name.Id);
        return new(portfolio, new CirCredit(names, hasCopula), market, request);
    }

    private static CreditFlows ToCreditFlows(CdsFlows cds)
    {
        var premium = cds.Notional * cds.Spread;
        var periods = cds.Payments.Prepend(0).Zip(cds.Payments, (start, end) => (Start: start, End: end)).ToList();
        return new(
            [.. periods.Select(period => new Cover(period.Start, period.End, cds.Notional, AccrualRate: -premium))],
            [.. periods.Select(period => new Payment(period.End, -premium * (period.End - period.Start)))]);
    }
}
