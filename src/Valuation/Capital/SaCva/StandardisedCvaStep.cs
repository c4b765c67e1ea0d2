using RiskPipeline.Quant.Capital.SaCva;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Capital.SaCva;

/// <summary>
/// Computes capital under the standardised approach for CVA (SA-CVA, Basel MAR50) from a close's sensitivities of unilateral CVA
/// and of its hedges. A close without those sensitivities has none.
/// </summary>
internal sealed class StandardisedCvaStep() : SummaryStep("sa-cva")
{
    public override IEnumerable<Figure> Summarise(IReadOnlyList<Figure> figures, IInputs inputs)
    {
        var cs01 = CapitalMeasure.OfUnilateralCva(Measure.Cs01);
        if (inputs.Settings().Sensitivities != SensitivityDetail.Full || !figures.Any(figure => figure.Measure == cs01))
        {
            return [];
        }

        var outcome = inputs.Attempt(CapitalMeasure.StandardisedCva, attempt => Charges(figures, attempt));
        var whole = new Figure(Scope.Book, Trade.WholeBook, CapitalMeasure.StandardisedCva)
        {
            Value = outcome.Value?.Sum(charge => charge.Capital),
            Currency = inputs.ReportingCurrency(),
        };
        var parts = (outcome.Value ?? []).Select(charge =>
            whole with { RiskFactor = charge.Class.ToSnakeCase(), Bucket = charge.Type.ToSnakeCase(), Value = charge.Capital });
        return parts.Prepend(whole).Select(figure => figure.WithCaveats(outcome.Caveats));
    }

    private static List<CvaCharge> Charges(IReadOnlyList<Figure> figures, IInputs inputs)
    {
        var trades = inputs.Read(Trade.All);
        var sets = inputs.Read(NettingSet.All);
        var hedges = trades.Where(trade => CapitalColumns.IsLiveHedge(trade, inputs.Date))
            .OrderBy(hedge => hedge.Id, Names.Comparer).ToList();
        var hedgeIds = hedges.Select(hedge => hedge.Id).ToHashSet(Names.Comparer);
        var bySet = figures.Where(figure => figure.Scope == Scope.NettingSet).ToLookup(figure => figure.Id, Names.Comparer);
        var byHedge = figures.Where(figure => figure.Scope == Scope.Trade && hedgeIds.Contains(figure.Id))
            .ToLookup(figure => figure.Id, Names.Comparer);

        var book = new BookSensitivities(new(new(hedges, inputs), inputs), inputs);
        List<CvaSensitivity> sensitivities =
        [
            .. sets.Where(set => IsInScope(set, inputs)).OrderBy(set => set.Id, Names.Comparer)
                .SelectMany(set => book.OfNettingSet(set, bySet[set.Id])),
            .. hedges.SelectMany(hedge => book.OfHedge(hedge, byHedge[hedge.Id])),
        ];

        var setsWithoutRow = bySet.Select(set => set.Key).Except(sets.Select(set => set.Id), Names.Comparer);
        List<Caveat> caveats =
        [
            .. book.Caveats, .. setsWithoutRow.Select(id => (Status.Failed, id)).OfTotal(),
            .. NettingSet.TradesOutside(figures, trades, inputs.Date),
        ];
        caveats.ForEach(inputs.Note);
        if (sensitivities.Count == 0 && book.Caveats.Worst() == Status.Partial)
        {
            throw new UnusableInputException("no netting set has a sensitivity");
        }

        return StandardisedCva.Charges(sensitivities);
    }

    /// <summary>A central counterparty is out of scope, and one in default has no spread risk left.</summary>
    private static bool IsInScope(NettingSet set, IInputs inputs) =>
        !new CapitalEntity(set.Counterparty, inputs).IsCentralCounterparty
        && new ReferenceName(set.Counterparty, inputs).Default() is null;
}
