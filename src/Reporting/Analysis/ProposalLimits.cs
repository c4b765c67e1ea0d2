using RiskPipeline.Reporting.Limits;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Analysis;

/// <summary>Holds a proposal against the stored limits. A total after it is the newest total plus its change.</summary>
internal sealed class ProposalLimits(Proposal proposal, Archive archive)
{
    private static readonly Caveat NoTotals = new(Status.Failed, "there is no total to add the change to; close a date first");

    private readonly IInputs _inputs = proposal.Market.Inputs;

    /// <summary>The usage and headroom of each limit that the proposal moves, with the limit as their risk factor.</summary>
    /// <param name="ofSets">The changes in the figures of the proposal's netting sets.</param>
    public List<Change> Of(IReadOnlyList<Change> ofSets)
    {
        var limits = _inputs.Read(RiskLimit.All);
        List<Change> changes = [.. ofSets, .. limits.Any(limit => limit.Scope != Scope.NettingSet) ? OfTotals(ofSets) : []];
        var before = Checks(changes.ConvertAll(change => change.Before));
        var after = Checks(changes.ConvertAll(change => change.After));
        var moved = Change.Between(before, after).Where(change => change.Difference != 0);

        var computed = changes.Select(change => (change.After.Scope, change.After.Measure)).ToHashSet();
        var notChecked = limits
            .Where(limit => Concerns(limit) && (limit.Bucket is not null || !computed.Contains((limit.Scope, limit.Measure))))
            .Where(limit => !Measure.Sensitivities.Contains(limit.Measure))
            .Select(limit => new Figure(Scope.Limit, limit.Key, Measure.LimitUsage) { RiskFactor = limit.Key }
                .WithCaveats([new(Status.Failed, $"a what-if cannot check this limit on {limit.Measure}")]));
        return [.. moved, .. notChecked.Select(figure => new Change(figure, figure))];
    }

    private bool Concerns(RiskLimit limit) => limit.Scope switch
    {
        Scope.NettingSet => limit.Id is null || proposal.NettingSets.Contains(limit.Id, Names.Comparer),
        Scope.Counterparty =>
            limit.Id is null || proposal.NettingSets.Any(id => Names.Match(proposal.After(id).Row.Counterparty, limit.Id)),
        Scope.Book => limit.Id is null or Trade.WholeBook || proposal.Trades.Any(trade => Names.Match(trade.Book, limit.Id)),
        _ => false,
    };

    // A limit that matches none of the figures is on something that the proposal leaves alone.
    private IEnumerable<Figure> Checks(List<Figure> figures) =>
        from check in LimitCheck.All(figures, _inputs, isClose: false)
        where figures.Contains(check.Figure)
        from figure in check.Figures()
        select figure with { RiskFactor = check.Limit.Id is null ? $"{check.Limit.Key} {check.Figure.Id}" : check.Limit.Key };

    private IEnumerable<Change> OfTotals(IReadOnlyList<Change> ofSets)
    {
        var before = Sum(proposal.Replaced, ofSets.Select(change => change.Before));
        var after = Sum(proposal.Trades, ofSets.Select(change => change.After));
        var source = archive.Newest();
        var totals = (source?.Figures() ?? []).Where(figure => figure.Model is null).ToDictionary(figure => figure.Key());
        Caveat[] ofSource = source is null ? [NoTotals]
            : source.Close is not null && source.AsOf.Sequence < proposal.Market.AsOf.Sequence
                ? [new(Status.Stale, $"starts from {source}, since which inputs have arrived")]
                : [];
        foreach (var change in Change.Between(before, after))
        {
            // A total that the results lack has no parts yet.
            var total = totals.GetValueOrDefault(change.After.Key()) ?? change.After with { Value = 0, Status = Status.Ok };
            var start = total.WithCaveats([.. ofSource, .. total.Caveats()]);
            var end = start with { Value = start.Value + change.Difference };
            yield return new(start, end.WithCaveats([.. start.Caveats(), .. change.Before.Caveats(), .. change.After.Caveats()]));
        }
    }

    /// <summary>The totals of a book that has only some trades, and some figures of netting sets.</summary>
    private List<Figure> Sum(IReadOnlyList<Trade> trades, IEnumerable<Figure> ofSets)
    {
        var book = proposal.WithOnly(trades);
        bool Values(UnitId unit, Trade trade) =>
            Names.Match(unit.Subject, trade.Name) && unit.Step.StartsWith($"{trade.Type}-", StringComparison.Ordinal);

        var units = book.Units(isClose: false).Where(unit => trades.Any(trade => Values(unit, trade)));
        var figures = units.SelectMany(unit => book.Evaluate(unit).Figures).Where(figure => figure.Official);
        return new Sums(book.Inputs, []).Of(figures.Concat(ofSets));
    }
}
