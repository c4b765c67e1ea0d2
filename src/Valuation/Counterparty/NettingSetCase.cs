using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Rates;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>The input of a netting set model: the netting set's row and its valued trades, stored or proposed.</summary>
/// <param name="Own">Our entity's name, or null if there is none.</param>
internal sealed record NettingSetCase(NettingSet Row, string? Own, IReadOnlyList<NettedTrade> Trades, RateModels RateModels)
{
    /// <summary>The currency with the largest gross notional of credit trades or, without any, of all trades.</summary>
    public string MainCurrency() => Trades.GroupBy(netted => netted.Trade.Currency)
        .OrderByDescending(trades => trades.Where(netted => netted.IsOnCredit).Sum(GrossNotional))
        .ThenByDescending(trades => trades.Any(netted => netted.IsOnCredit))
        .ThenByDescending(trades => trades.Sum(GrossNotional))
        .ThenBy(trades => trades.Key, StringComparer.Ordinal)
        .FirstOrDefault()?.Key ?? Row.Currency;

    public CollateralAgreement Agreement => ProposedAgreement ?? CollateralColumns.Agreement(Row.Cells);

    /// <summary>Terms that replace those of the row, or null.</summary>
    public CollateralAgreement? ProposedAgreement { private get; init; }

    /// <summary>The counterparty, followed by our own entity if there is one.</summary>
    public IEnumerable<string> Parties => Own is null ? [Row.Counterparty] : [Row.Counterparty, Own];

    public double Pv => Trades.Sum(trade => trade.Pv);

    /// <summary>Whether a name, or the subject of one of its curves, is that of a party.</summary>
    public bool IsParty(string name) => Parties.Contains(CurveKey.Parse(name).Issuer, Names.Comparer);

    /// <summary>
    /// This case with some trades scaled to zero. Their names are still observed and their dates stay on the grid, so the two
    /// cases share their paths and differ by those trades alone.
    /// </summary>
    public NettingSetCase Without(Func<Trade, bool> isLeftOut) =>
        this with { Trades = [.. Trades.Select(netted => isLeftOut(netted.Trade) ? netted with { Scale = 0 } : netted)] };

    /// <summary>The trades and the parties as the exposure engine takes them.</summary>
    /// <param name="shared">The work that several valuations of the netting set share, if any do.</param>
    public Portfolio AsPortfolio(IInputs inputs, TableCache? shared = null)
    {
        var curves = Trades.Select(netted => netted.Trade.Currency).Distinct()
            .ToDictionary(currency => currency, inputs.Need<DiscountCurve>);
        PortfolioTrade[] Convert() => [.. Trades.Select(netted => netted.AsPortfolioTrade(curves[netted.Trade.Currency]))];
        var trades = shared?.GetOrAdd("trades", [.. Trades, .. curves.Values], Convert) ?? Convert();
        return new(Names.Key(Row.Counterparty), Own is null ? null : Names.Key(Own), trades);
    }

    private static double GrossNotional(NettedTrade netted) => Math.Abs(netted.Scale * netted.Trade.Position);
}
