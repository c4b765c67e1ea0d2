using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Valuation.Counterparty.Copula;

/// <summary>CIR++ intensities and a one-factor Gaussian copula, over the reference names and the two parties.</summary>
internal sealed class CopulaValuer() : NettingSetModel("copula")
{
    public override string? Obstacle(NettedTrade trade, NettingSetCase set) => trade.Swaps switch
    {
        [] => $"the {Name} model carries no {trade.Trade.Type}",
        [var only] when set.IsParty(only.Name) => $"its reference name, {only.Name}, is a party to it",
        _ => null,
    };

    public override ModelledRisk Evaluate(NettingSetCase set, ExposureRequest request, IInputs inputs)
    {
        var (today, own) = (inputs.Date, set.IgnoresOwnDefault ? null : set.Own);
        var trades = set.Trades.Select(trade => (trade.Swaps, trade.Owed)).ToList();
        var swaps = trades.SelectMany(trade => trade.Swaps).ToLookup(swap => swap.Name, swap => swap.Contract, Names.Comparer);

        // A party must fit for as long as anything is owed, a reference only until its last trade ends.
        var end = swaps.SelectMany(name => name).Select(cds => cds.Schedule.LastPayment)
            .Concat(trades.SelectMany(trade => trade.Owed).Select(owed => owed.Due)).Append(today).Max();
        DateOnly Horizon(string name) => set.IsParty(name) ? end : swaps[name].Max(cds => cds.Schedule.Maturity);
        var names = swaps.Select(name => name.Key).Append(set.Row.Counterparty).Append(own).OfType<string>()
            .Distinct(Names.Comparer).Order(Names.Comparer)
            .ToDictionary(name => name, name => Fit(name, today.YearsUntil(Horizon(name)), inputs), Names.Comparer);

        var modelled = trades.ConvertAll(trade =>
            CopulaTrade.Of(trade.Swaps.Select(swap => (names[swap.Name], swap.Contract)), trade.Owed, today));
        var netted = new CopulaNettingSet(names[set.Row.Counterparty], own is null ? null : names[own], modelled);
        return new(new FactorCopulaModel(inputs.Need<DiscountCurve>(set.Row.Currency)).Evaluate(netted, request));
    }

    private static FactorName Fit(string name, double horizon, IInputs inputs)
    {
        var (curve, parameters) = (inputs.Need<CreditCurve>(name), inputs.Need<CopulaParameters>(name));
        return inputs.Inherit(inputs.Attempt(name, own =>
        {
            var (fitted, scale) = parameters.On(curve, Names.Key(name), horizon);
            if (scale < 1)
            {
                var remedy = Invariant($"which the copula model scales to {scale:0.#%}, lowering its volatility");
                var shown = new ReferenceName(name, own).Name;
                own.Note(Status.Repaired, $"{shown}'s hazard rate has fallen below its CIR intensity, {remedy}");
            }

            return fitted;
        }));
    }
}
