using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Risk;

namespace RiskPipeline.Valuation.Counterparty.WhatIf;

/// <summary>Finds the risk that a proposal adds to CVA, and the protection that would cancel its credit part.</summary>
internal static class ProposalHedges
{
    // A risk factor whose change is below this fraction of the largest of its measure is not worth a hedge.
    private const double MaterialFraction = 0.01;

    public static List<Change> Of(ProposalSide before, ProposalSide after, IInputs inputs)
    {
        var deltas = Change.Between(before.Deltas(), after.Deltas()).GroupBy(change => change.After.Measure).SelectMany(Material);
        return [.. deltas.SelectMany(delta => Protection(delta, after.Set, inputs).Prepend(delta))];
    }

    private static IEnumerable<Change> Material(IEnumerable<Change> ofMeasure)
    {
        var largest = ofMeasure.Max(change => Math.Abs(change.Difference ?? 0));
        return ofMeasure.Where(change => change.Difference is not { } difference
            || Math.Abs(difference) > MaterialFraction * largest
            || (largest > 0 && change.After.RiskFactor is null));
    }

    // We cannot trade protection on ourselves, nor on a name without quotes.
    private static IEnumerable<Change> Protection(Change delta, NettingSetCase set, IInputs inputs)
    {
        if (delta.After is not { Measure: Measure.CvaCs01, RiskFactor: { } name } || Names.Match(name, set.Own)
            || inputs.Read(QuoteFamily.Cds.Latest(name)).Count == 0)
        {
            return [];
        }

        var reference = new ReferenceName(name, inputs);
        double NotionalPerCs01(IInputs market) =>
            market.FxRate(set.Row.Currency, reference.Currency) * HedgeContract.Notional / HedgeStep.FiveYearCs01(name, market);

        var perCs01 = inputs.Attempt<double[]>(name, attempt => [NotionalPerCs01(attempt)]);
        Figure Hedge(Figure cs01) =>
            (cs01.Amount(Measure.CvaHedgeNotional, cs01.Value * perCs01.Value?[0]) with { Currency = reference.Currency })
                .WithCaveats([.. cs01.Caveats(), .. perCs01.Caveats.Where(caveat => caveat.Status != Status.Ok)]);

        return [new(Hedge(delta.Before), Hedge(delta.After))];
    }
}
