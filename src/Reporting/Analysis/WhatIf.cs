using RiskPipeline.Reporting.Questions;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Analysis;

/// <summary>Values proposed trades and collateral terms against the live market. It stores nothing.</summary>
public sealed class WhatIf(Evaluators evaluators, Archive archive, IProposalValuer valuer)
{
    private const int MaxAxisPoints = 41;
    private const int MaxCandidates = 20;

    /// <summary>
    /// Parses the axes of a surface from comma-separated lists. An axis that is null is chosen to suit the netting set.
    /// </summary>
    public static SurfaceGrid Grid(string? thresholds, string? independentAmounts) =>
        new(Axis(Column.NotNegative("thresholds"), thresholds), Axis(Column.Number("independent amounts"), independentAmounts));

    /// <summary>The figures of each netting set that the rows change, without them and with them.</summary>
    public IReadOnlyList<ChangeRow> Compare(IReadOnlyList<BookRow> rows)
    {
        var proposal = Propose(rows);
        var sides = proposal.NettingSets.Select(id => (Before: proposal.Before(id), After: proposal.After(id))).ToList();
        if (sides.Count == 0)
        {
            throw new RefusedException("nothing is proposed; expected rows of trades or of netting sets");
        }

        var sets = sides.ConvertAll(side => Compare(side.Before, side.After, proposal.Market));
        Change[] changes = [.. sets.SelectMany(set => set.Effect is { } effect ? effect.Changes.Concat(effect.Profiles) : [])];
        var limits = sets.TrueForAll(set => set.Effect is not null)
            ? new ProposalLimits(proposal, archive).Of(changes)
            : [];

        // A limit may count several of the netting sets, so the limits follow the last.
        return [.. sets.SelectMany(set => set.Rows()), .. limits.Select(sets[^1].Row)];
    }

    /// <summary>
    /// Tries the same trades in each of several netting sets, and lists those from the cheapest. The cost is the change in XVA
    /// less that in value, in the reporting currency.
    /// </summary>
    /// <param name="nettingSets">Their ids, with commas between them.</param>
    public IReadOnlyList<ChangeRow> Rank(IReadOnlyList<BookRow> rows, string nettingSets)
    {
        var ids = nettingSets.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Distinct(Names.Comparer).ToList();
        if (ids.Count is 0 or > MaxCandidates || !rows.OfType<Trade>().Any())
        {
            throw new RefusedException($"a ranking needs at least one trade, and from 1 to {MaxCandidates} netting sets");
        }

        var market = Propose([]).Market.Inputs;
        if (rows.OfType<Trade>().IntersectBy(market.Read(Trade.All).Select(trade => trade.Id), trade => trade.Id, Names.Comparer)
            .FirstOrDefault() is { } stored)
        {
            throw new RefusedException($"{stored.Id} is a stored trade; a ranking takes new ones");
        }

        IReadOnlyList<ChangeRow> In(string id) => Compare(
        [
            .. rows.Where(row => row is not NettingSet set || Names.Match(set.Id, id))
                .Select(row => row is Trade trade ? trade.In(id) : row),
        ]);

        var fx = new FxRates(market);
        double? Cost(IReadOnlyList<ChangeRow> quote)
        {
            double? ChangeIn(string measure) => quote.FirstOrDefault(row => row.Measure == measure)?.Change;
            return (ChangeIn(Measure.Xva) - ChangeIn(Measure.Pv)) * fx[quote[0].Currency!, market.ReportingCurrency()].Value?[0];
        }

        return
        [
            .. ids.Select(In).OrderBy(quote => Cost(quote) ?? double.PositiveInfinity)
                .SelectMany((quote, index) => quote.Select(row => row with { Rank = Cost(quote) is null ? null : index + 1 })),
        ];
    }

    /// <summary>CVA + DVA of one netting set, with the rows in force, over thresholds and independent amounts.</summary>
    public IReadOnlyList<SurfaceRow> Surface(string nettingSet, SurfaceGrid grid, IReadOnlyList<BookRow> rows)
    {
        var proposal = Propose(rows);
        var set = proposal.After(nettingSet);
        var asOf = proposal.Market.AsOf;
        var outcome = proposal.Market.Compute(Unit(set), inputs => valuer.Surface(set, grid, inputs));
        var template = new SurfaceRow(
            asOf.Date, asOf.Sequence, set.Row.Id, valuer.ModelOf(set.Row), null, null, null, null, null, null, Best: false,
            set.Row.Currency, outcome.Caveats.Worst(), outcome.Caveats.Reason());
        if (outcome.Value is not IReadOnlyList<SurfacePoint> points)
        {
            return [template];
        }

        // Among totals that are equal to the cent, the best is the one with the smallest independent amount.
        var best = points.MinBy(point => (Math.Round(point.Cva + point.Dva, 2), Math.Abs(point.IndependentAmount)));
        return
        [
            .. points.Select(point => template with
            {
                Threshold = point.Threshold,
                IndependentAmount = point.IndependentAmount,
                Cva = point.Cva,
                Dva = point.Dva,
                Total = point.Cva + point.Dva,
                StdError = point.StdError,
                Best = point == best,
            }),
        ];
    }

    private static UnitId Unit(NettedBook set) => new("what-if", set.Row.Id);

    private static List<double> Axis(Column column, string? list)
    {
        double Amount(string text) => column.Canonical(text) is { } number
            ? CellText.Number(number)!.Value
            : throw new RefusedException($"the {column.Name} include '{text}'; expected {column.Expected}");
        List<double> amounts = [.. (list?.Split(',', StringSplitOptions.TrimEntries) ?? []).Select(Amount).Distinct().Order()];
        if (amounts.Count > MaxAxisPoints)
        {
            throw new RefusedException($"there are {amounts.Count} {column.Name}; a surface takes up to {MaxAxisPoints}");
        }

        return amounts;
    }

    private Proposal Propose(IReadOnlyList<BookRow> rows) =>
        new(rows, evaluators.Live() ?? throw new RefusedException("there is no live market yet; store some quotes first"));

    private SetQuote Compare(NettedBook? before, NettedBook after, Evaluator market)
    {
        var outcome = market.Compute(Unit(after), inputs => valuer.Compare(before, after, inputs));
        var added = after.Trades.ExceptBy(before?.Trades.Select(trade => trade.Id) ?? [], trade => trade.Id, Names.Comparer);
        var ofNames = outcome.Value is null
            ? ProposedNames.Misspellings(added, KnownNames(market.AsOf))
            : ProposedNames.Defaults(added, market.Inputs);
        return new(
            market.AsOf, after.Row, valuer.ModelOf(after.Row), outcome.Value as ProposalEffect, [.. ofNames, .. outcome.Caveats]);
    }

    private IEnumerable<string> KnownNames(AsOf asOf)
    {
        var stored = evaluators.Reader(asOf);
        return stored.Rows.OfType<Entity>().Select(entity => entity.Name)
            .Concat(stored.Rows.OfType<Trade>().Select(trade => trade.Name))
            .Concat(stored.Quotes.Select(quote => quote.Key.Name));
    }
}
