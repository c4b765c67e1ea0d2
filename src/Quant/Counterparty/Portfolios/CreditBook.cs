using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Counterparty.Portfolios;

/// <summary>The credit trades of a portfolio on a time grid, netted by currency and name.</summary>
internal sealed class CreditBook
{
    private readonly Tabulation _tabulation;

    /// <param name="linkedUntil">The time until which the market depends on the paths of credit.</param>
    public CreditBook(Portfolio portfolio, double linkedUntil, Tabulation tabulation)
    {
        var trades = portfolio.Trades.Where(trade => trade.Swaps.Count > 0 || trade.Tranche is not null).ToList();
        var ends = trades.Select(trade => trade.CreditEnd);
        _tabulation = tabulation;
        Portfolio = portfolio;
        Steps = tabulation.Grid.StepsUntil(ends.Append(linkedUntil).Max());
        Names = [.. portfolio.Names.Union(portfolio.Observed).Order(StringComparer.Ordinal)];
        Currencies =
        [
            .. trades.GroupBy(trade => (trade.Currency, trade.Rates))
                .OrderBy(group => group.Key.Currency, StringComparer.Ordinal)
                .Select((group, index) => Net([.. group], index)),
        ];
        tabulation.Describe([.. Names, .. Currencies.Select(currency => currency.Code ?? "")]);
    }

    public Portfolio Portfolio { get; }

    /// <summary>The time steps in which credit is simulated. After them only the parties' default probabilities matter.</summary>
    public int Steps { get; }

    /// <summary>
    /// The names that trades are on or that are observed, in the order of their ids. An index may bring in a party.
    /// </summary>
    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<CreditCurrency> Currencies { get; }

    public GridFlows OnGrid(params IReadOnlyList<CreditFlows> swaps) => new(swaps, Steps, _tabulation);

    /// <summary>The index among <see cref="Currencies"/> of a credit trade's currency.</summary>
    public int CurrencyOf(PortfolioTrade trade) =>
        Currencies.TakeWhile(currency => (currency.Code, currency.Rates) != (trade.Currency, trade.Rates)).Count();

    private CreditCurrency Net(List<PortfolioTrade> trades, int index)
    {
        GridFlows Netted(IGrouping<string, CreditFlows> swaps) =>
            _tabulation.Share($"flows {index} {swaps.Key}", () => OnGrid([.. swaps]), [Steps, .. swaps]);

        var byName = trades.SelectMany(trade => trade.Swaps).GroupBy(swap => swap.Name, swap => swap.Flows);
        PortfolioTranche[] tranches = [.. trades.Select(trade => trade.Tranche).OfType<PortfolioTranche>()];
        return new(trades[0].Currency, trades[0].Rates, byName.ToDictionary(swaps => swaps.Key, Netted), tranches);
    }
}

/// <summary>The credit trades that pay in one currency.</summary>
/// <param name="Code">The currency, or null for the numeraire.</param>
/// <param name="Swaps">The flows on each name that has any.</param>
internal sealed record CreditCurrency(
    string? Code, DiscountCurve Rates, IReadOnlyDictionary<string, GridFlows> Swaps, IReadOnlyList<PortfolioTranche> Tranches);
