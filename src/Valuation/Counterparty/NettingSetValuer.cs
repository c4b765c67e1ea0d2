using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Controls;
using RiskPipeline.Valuation.Rates;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>Values a netting set from a row, trades and a market, whether or not they are the stored ones.</summary>
/// <param name="models">The available models, of which the first is the default.</param>
internal sealed class NettingSetValuer(IEnumerable<Product> products, IEnumerable<NettingSetModel> models)
{
    private readonly Dictionary<string, Product> _products = products.ToDictionary(product => product.Type);

    public IReadOnlyList<NettingSetModel> Models { get; } = [.. models];

    public Column ModelColumn => field ??= Column.Choice("model", [.. Models.Select(model => model.Name)]);

    /// <summary>The model that a row names, or the default model if it names none.</summary>
    public NettingSetModel ModelOf(NettingSet? row) => row?.Cells.Text(ModelColumn) is { } name
        ? Models.Single(model => Names.Match(model.Name, name))
        : Models[0];

    /// <summary>Values a netting set's trades. A trade that fails is left out, which makes the figures partial.</summary>
    /// <param name="models">The models of rates, or null to fit them to these trades.</param>
    public NettingSetCase Net(NettingSet row, IReadOnlyList<Trade> trades, IInputs inputs, RateModels? models = null)
    {
        var netted = new List<NettedTrade>();
        models ??= RateModelsOf(trades, inputs.Date);
        var creditIndependent =
            inputs.Get<CreditIndependentTrades>(row.Id).Value is { } cached && cached.HoldIn(row, models) ? cached : null;
        foreach (var trade in trades)
        {
            var outcome = creditIndependent?.Marks.GetValueOrDefault(trade) ?? Mark(trade, row, models, inputs);
            netted.AddRange(outcome.Value ?? []);
            foreach (var caveat in outcome.Caveats.Where(caveat => caveat.Status != Status.Ok))
            {
                var leftOut = caveat with { Status = Status.Partial, Reason = $"leaves out {trade.Id}: {caveat.Reason}" };
                inputs.Note(caveat.Status == Status.Failed ? leftOut : caveat);
            }
        }

        return new(ReportedCollateral.AppliedTo(row, inputs), inputs.Read(Entity.Own).SingleOrDefault()?.Name, netted, models);
    }

    /// <summary>The models of the rates of a netting set with some trades.</summary>
    public RateModels RateModelsOf(IEnumerable<Trade> trades, DateOnly today) => new(
        from trade in trades
        where trade.Status == TradeStatus.Live
        from leg in _products[trade.Type].RateNotionals(trade)
        select (leg.Currency, trade.Maturity, leg.Notional),
        today);

    public Product ProductOf(Trade trade) => _products[trade.Type];

    /// <summary>Whether a trade's value is independent of every credit quote.</summary>
    public bool IgnoresCredit(Trade trade) => _products[trade.Type].IgnoresCredit(trade);

    /// <summary>Values a trade for a netting set. The array is empty if the trade has ended.</summary>
    public Outcome<NettedTrade[]> Mark(Trade trade, NettingSet row, RateModels models, IInputs inputs) =>
        inputs.Attempt<NettedTrade[]>(trade.Id, attempt =>
        {
            var value = attempt.Inherit(_products[trade.Type].Value(trade, attempt));
            return value.HasEnded ? [] : [Netted(trade, value, row, models, attempt)];
        });

    /// <summary>Gives a leg its currency. A share of one of the two parties falls to 0 at that party's default.</summary>
    private static MarketTrade InNettingSet(MarketTrade leg, Trade trade, NettingSet row, IInputs inputs)
    {
        var inCurrency = leg with { Currency = leg.Currency ?? trade.Currency };
        if (inCurrency is not BlackTrade { Factor.Kind: FactorKind.Share } option)
        {
            return inCurrency;
        }

        Party? issuer = Names.Match(trade.Name, row.Counterparty) ? Party.Counterparty
            : inputs.Read(Entity.Own).Any(own => Names.Match(trade.Name, own.Name)) ? Party.Own
            : null;
        return issuer is { } party ? option.OnShareOf(party, inputs.Need<CreditCurve>(trade.Name)) : option;
    }

    /// <summary>Adds to a trade's value what the models need: its curve, and its simulated form or pool terms.</summary>
    private NettedTrade Netted(Trade trade, TradeValue value, NettingSet row, RateModels models, IInputs inputs)
    {
        var isOnOneIssuer = !trade.IsOnPool && _products[trade.Type].Columns.Contains(Tier.Column);
        IReadOnlyList<MarketTrade> Legs(IInputs attempt) =>
            [.. value.Simulated!(models, attempt).Select(leg => InNettingSet(leg, trade, row, attempt))];
        var simulated = value.Simulated is null ? null : inputs.Attempt(trade.Id, Legs);
        var issuerRisk = simulated?.Value is [var market] && value.IssuerRisk is { } risk
            ? inputs.Attempt(trade.Id, attempt => risk(market, attempt))
            : null;
        return new(trade, value, inputs.FxRate(trade.Currency, row.Currency))
        {
            Curve = isOnOneIssuer ? ReferenceName.Of(trade, inputs).Subject : trade.Name,
            NameCanDefault = _products[trade.Type].NameCanDefault,
            Simulated = issuerRisk is { Value: null } ? new(null, issuerRisk.Caveats) : simulated,
            IssuerRisk = issuerRisk?.Value ?? [],
            Pooled = value.IsAtRisk && trade.IsOnPool
                ? inputs.Attempt(trade.Id, attempt => PoolTerms.Of(trade, value, attempt))
                : null,
        };
    }
}
