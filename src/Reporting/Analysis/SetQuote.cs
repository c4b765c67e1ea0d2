using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Analysis;

/// <summary>The answer of a what-if for one netting set. Its effect is null if it failed.</summary>
/// <param name="Caveats">The caveats that all its figures share.</param>
internal sealed record SetQuote(AsOf AsOf, NettingSet Set, string Model, ProposalEffect? Effect, IReadOnlyList<Caveat> Caveats)
{
    public IEnumerable<ChangeRow> Rows()
    {
        var failed = new Figure(Scope.NettingSet, Set.Id, Measure.Cva) { Currency = Set.Currency };
        return (Effect?.Changes ?? [new(failed, failed)]).Select(Row);
    }

    public ChangeRow Row(Change change)
    {
        var figure = change.After;

        // A limit's own remark, which describes a breach, takes the place of the valuation's.
        var shared = figure.Scope != Scope.Limit ? Caveats : Caveats.Where(caveat => caveat.Status != Status.Ok);
        Caveat[] own = figure.Reason is null ? [] : [new(figure.Status, figure.Reason)];
        List<Caveat> caveats = [.. own.Union(shared).Union(change.Before.Caveats())];
        var isAdjustment = Measure.Values.Contains(figure.Measure) && figure.Measure is not (Measure.Pv or Measure.RiskyPv);
        return new(
            AsOf.Date, AsOf.Sequence, Set.Id, figure.Measure, Model, change.Before.Value, figure.Value, change.Difference,
            change.Difference is null ? null : change.StdError, figure.Currency, caveats.Worst(), caveats.Reason())
        {
            RiskFactor = figure.RiskFactor,
            RunningBp = isAdjustment ? change.Difference / Effect?.Annuity : null,
            Terms = Effect?.Terms,
        };
    }
}
