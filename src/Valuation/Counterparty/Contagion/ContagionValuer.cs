using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty.Contagion;

/// <summary>Puts one netting set into the contagion model, which observes its reference names and the two parties.</summary>
internal sealed class ContagionValuer() : NettingSetModel("contagion")
{
    public override string? Obstacle(NettedTrade trade, NettingSetCase set) =>
        trade.Swaps.Count == 0 ? $"the {Name} model carries no {trade.Trade.Type}"
        : set.IsParty(trade.Trade.Name) ? $"its reference name, {trade.Trade.Name}, is a party to it"
        : null;

    public override ModelledRisk Evaluate(NettingSetCase set, ExposureRequest request, IInputs inputs)
    {
        var signal = inputs.Need<SignalFit>(set.Row.Counterparty).Strength;
        var defaults = set.Trades.Select(trade => trade.Trade.Name).Distinct(Names.Comparer).Order(Names.Comparer)
            .Select(name => new ReferenceName(name, inputs).Default()).OfType<CreditEvent>().ToList();
        var positions = set.Trades.SelectMany(trade => trade.Swaps).GroupBy(swap => Names.Key(swap.Name), swap => swap.Contract)
            .OrderBy(name => name.Key, StringComparer.Ordinal);
        var netted = new ContagionNettingSet(
            Fit(set.Row.Counterparty, defaults, inputs),
            set.Own is null || set.IgnoresOwnDefault ? null : Fit(set.Own, defaults, inputs),
            [.. positions.Select(name => new CdsPosition(Fit(name.Key, defaults, inputs), [.. name]))])
        {
            KnownAmounts = [.. set.Trades.SelectMany(trade => trade.Owed)],
        };
        var model = new ContagionModel(inputs.Need<DiscountCurve>(set.Row.Currency), signal);
        return new(model.Evaluate(netted, request)) { Measures = [(Measure.SignalStrength, null, signal)] };
    }

    // Quotes that are older than a default do not hold its news, so the model adds it until they catch up.
    private static ContagionName Fit(string name, List<CreditEvent> defaults, IInputs inputs)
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
