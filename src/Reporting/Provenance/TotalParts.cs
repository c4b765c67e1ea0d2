using RiskPipeline.Reporting.Limits;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Provenance;

/// <summary>Says which figures and rows a sum, a hedge, a capital charge or a limit's check was worked out from.</summary>
internal sealed class TotalParts(List<Figure> figures, IInputs inputs)
{
    /// <summary>
    /// The figures and rows behind a total. It also reads their exchange rates, so that those are recorded as inputs.
    /// </summary>
    public IReadOnlyList<object> Of(Figure total)
    {
        List<object> parts = [.. Find(total)];
        var fx = new FxRates(inputs);
        foreach (var currency in parts.OfType<Figure>().Select(part => part.Currency).OfType<string>().Distinct())
        {
            _ = fx[currency, total.Currency ?? currency];
        }

        return parts;
    }

    private IEnumerable<object> Find(Figure total)
    {
        IEnumerable<object> WholeFigures(string scope, Func<string, bool> isWanted, params string[] measures) => figures
            .Where(figure => figure.Scope == scope && figure is { RiskFactor: null, Bucket: null })
            .Where(figure => measures.Contains(figure.Measure) && isWanted(figure.Id));
        bool HasSameId(string id) => Names.Match(id, total.Id);
        bool OfCounterparty(string set) => inputs.Read(NettingSet.Named(set)).Any(row => HasSameId(row.Counterparty));

        return total.Measure switch
        {
            Measure.LimitHeadroom or Measure.LimitUsage => LimitCheck.All(figures, inputs, isClose: true)
                .Where(check => HasSameId(check.Limit.Key) && check.Figure.Id == (total.RiskFactor ?? ""))
                .SelectMany(check => new object[] { check.Figure, check.Limit }),
            Measure.HedgeNotional => OfHedge(total, Measure.Cs01, Measure.OfHedgesHeld(Measure.Cs01)),
            Measure.CvaHedgeNotional => OfHedge(total, Measure.CvaCs01),
            Measure.CapitalRiskWeight => inputs.Read(Entity.Named(total.Id)),
            Measure.StandaloneCapital =>
            [
                .. WholeFigures(Scope.NettingSet, OfCounterparty, Measure.Ead, Measure.EffectiveMaturity),
                .. WholeFigures(Scope.Counterparty, HasSameId, Measure.CapitalRiskWeight),
            ],
            Measure.ReducedCapital or Measure.FullCapital =>
            [
                .. WholeFigures(Scope.Counterparty, _ => true, Measure.StandaloneCapital),
                .. inputs.Read(Trade.All)
                    .Where(trade => total.Measure == Measure.FullCapital && trade.Cells.Has(Trade.CvaHedgeColumn)),
            ],
            CapitalMeasure.StandardisedCva =>
            [
                .. WholeFigures(Scope.NettingSet, _ => true, [.. Measure.Sensitivities.Select(CapitalMeasure.OfUnilateralCva)]),
                .. inputs.Read(Trade.All).Where(trade => trade.Cells.Has(Trade.CvaHedgeColumn)),
            ],
            _ => Summed(total),
        };
    }

    /// <summary>The hedges by tenor are solved together, so each rests on all of the name's buckets.</summary>
    private IEnumerable<Figure> OfHedge(Figure hedge, params string[] risks) => figures
        .Where(figure => figure.Scope == Scope.Name && Names.Match(figure.Id, hedge.Id))
        .Where(figure => risks.Contains(figure.Measure) || figure.Measure == Measure.HedgeCs01)
        .Where(figure => (figure.Bucket is null) == (hedge.Bucket is null));

    private IEnumerable<Figure> Summed(Figure total)
    {
        var rollup = new Rollup(inputs);
        var wanted = new RollupTarget(new(total.Scope, total.Id, total.Measure), total.RiskFactor, total.Bucket);
        return figures.Where(figure => rollup.Of(figure).Any(target => target with { Sign = 1 } == wanted));
    }
}
