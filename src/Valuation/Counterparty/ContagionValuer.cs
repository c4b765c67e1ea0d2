using System.Numerics;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>Puts one netting set into the contagion model, which observes its reference names and the two parties.</summary>
internal sealed class ContagionValuer(NettingSet set, IReadOnlyList<NettedTrade> trades, IInputs inputs)
{
    private readonly string? _us = inputs.Read(Entity.Us).SingleOrDefault()?.Name;

    public Adjustments Adjust(CollateralAgreement agreement, double signalStrength)
    {
        if (Names.Match(_us, set.Counterparty))
        {
            throw new UnusableInputException($"the counterparty of {set.Id} is our own entity, {_us}");
        }

        var defaults = trades.Select(trade => trade.Trade.Name).Distinct(Names.Comparer).Order(Names.Comparer)
            .Select(name => new ReferenceName(name, inputs).Default()).OfType<CreditEvent>().ToList();
        var positions =
            from trade in trades.Where(IsCarried).ToList()
            group trade.Value.Contract! with { Notional = trade.FxRate * trade.Value.Contract!.Notional } by Names.Key(trade.Trade.Name) into name
            select name;
        var netted = new ContagionNettingSet(
            Fit(set.Counterparty, defaults),
            _us is null ? null : Fit(_us, defaults),
            [.. positions.OrderBy(name => name.Key, StringComparer.Ordinal).Select(name => new CdsPosition(Fit(name.Key, defaults), [.. name]))])
        {
            KnownAmounts = [.. from trade in trades from owed in trade.Value.Owed select new KnownAmount(owed.Date, trade.FxRate * owed.Amount)],
        };
        var options = inputs.Settings().SimulationPaths is { } paths
            ? new() { Paths = (int)BitOperations.RoundUpToPowerOf2((uint)paths) }
            : SimulationOptions.Default;
        return new ContagionModel(inputs.Need<DiscountCurve>(set.Currency), signalStrength).Adjust(netted, agreement, options);
    }

    private bool IsCarried(NettedTrade netted)
    {
        var trade = netted.Trade;
        var obstacle = netted.Value.Contract is null ? $"the contagion model carries no {trade.Type}"
            : Names.Match(trade.Name, set.Counterparty)
                || Names.Match(trade.Name, _us) ? $"its reference name, {trade.Name}, is a party to it"
            : null;
        if (netted.Value.IsAtRisk && obstacle is not null)
        {
            inputs.Note(Status.Partial, $"leaves out {trade.Id}: {obstacle}");
        }
        else if (trade.Currency != set.Currency)
        {
            inputs.Note(Status.Ok, $"{trade.Currency} trades are converted at today's fx_rate, which is not simulated");
        }

        return obstacle is null;
    }

    // Quotes that are older than a default do not hold its news, so the model adds it until they catch up.
    private ContagionName Fit(string name, List<CreditEvent> defaults)
    {
        var fit = inputs.Need<ContagionName>(name);
        var newest = new ReferenceName(name, inputs).CdsQuotes.Newest()!;
        var news =
            defaults.FindAll(each => each.Date > newest.Date || (each.Date == newest.Date && each.Time > newest.Precedence.Time));
        if (news.Count == 0)
        {
            return fit;
        }

        inputs.Note(Status.Stale, $"{newest.Key.Name} has not been quoted since {Names.Some(news.Select(each => each.Name))} defaulted, so its intensity has jumped by contagion");

        // A defaulter that was never quoted is taken to be as telling as the survivor itself.
        var steepness = news.Select(each => inputs.Get<SteepnessFit>(each.Name).Value?.Steepness ?? fit.Steepness);
        return ContagionName.Fit(fit.CurveAfterDefaults(steepness), fit.Steepness);
    }
}
