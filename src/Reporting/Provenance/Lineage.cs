using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Provenance;

/// <summary>One item of a figure's lineage: the figure itself, or a figure, fit, quote or row that it depends on.</summary>
/// <param name="Figure">
/// The item in the terms of the results table. A quote's scope is its family, and a row's scope is its table.
/// </param>
internal sealed record Link(Role Role, Figure Figure, DateOnly? Date = null, string? Detail = null, Origin Origin = default);

/// <summary>The part that a <see cref="Link"/> plays in a lineage.</summary>
internal enum Role
{
    Figure,

    /// <summary>A figure from which the traced one is derived. It has a lineage of its own.</summary>
    Part,
    Fit,
    Quote,

    /// <summary>Quotes of earlier dates, counted by name, kind and source.</summary>
    History,
    Row,
}

/// <summary>Finds what a stored figure depends on, by computing it again and recording all that is read.</summary>
internal sealed class Lineage(Archive archive, ResultSource source)
{
    public List<Link> Of(Figure figure, StoredFigures unit)
    {
        // A live figure may be some batches behind the live market.
        var asOf = source.Close?.AsOf ?? new(unit.Date, unit.Sequence, IsClose: false);
        var reader = archive.Reader(asOf);
        var market = new Evaluator(archive.Steps, reader);
        var root = new Link(Role.Figure, figure, asOf.Date, figure.Reason);
        if (unit.Unit == $"{Snapshots.Totals.Unit}")
        {
            var total = market.Compute(Snapshots.Totals.Unit, inputs => new TotalParts(source.Figures(), inputs).Of(figure));
            var parts = total.Value as IReadOnlyList<object> ?? [];
            var fxRates = total.Reads.Where(inputKey => QuoteFamily.Of(inputKey)?.Family == QuoteFamily.Fx);
            return
            [
                root, .. parts.OfType<Figure>().Select(part => new Link(Role.Part, part, asOf.Date, part.Reason)),
                .. Inputs([.. fxRates], parts.OfType<BookRow>(), reader),
            ];
        }

        var evaluation = market.Evaluate(UnitId.Parse(unit.Unit));
        var recomputed = evaluation.Figures.FirstOrDefault(candidate => candidate.Key() == figure.Key())?.Value;
        if (recomputed != figure.Value)
        {
            var remark = FormattableString.Invariant($"this build gives {recomputed}; {figure.Reason}");
            root = root with { Detail = remark.TrimEnd(';', ' ') };
        }

        // A unit may value many trades, so the rows and prices of those that this figure is not about are left out.
        var tradesByRelevance = reader.Read(Trade.All.InputKey).Cast<Trade>().ToLookup(trade => Concerns(trade, figure));
        var unrelatedPrices = tradesByRelevance[false].SelectMany(trade => trade.QuoteNames)
            .Except(tradesByRelevance[true].SelectMany(trade => trade.QuoteNames), Names.Comparer)
            .Select(name => QuoteFamily.BondPrice.Latest(name).InputKey);
        var inputKeys = evaluation.Reads.Except(unrelatedPrices).Except([NettingSet.All.InputKey, IndexMember.All.InputKey])
            .ToList();
        var rows = inputKeys.SelectMany(reader.Read).OfType<BookRow>()
            .Where(row => row is not Trade trade || Concerns(trade, figure))
            .Where(row => row is not PriceOverride || tradesByRelevance[true].Any(trade => Names.Match(trade.Id, row.Key)));
        return [root, .. Fits(market), .. Inputs(inputKeys, rows, reader)];
    }

    private static bool Concerns(Trade trade, Figure figure) => figure.Scope switch
    {
        Scope.Trade => Names.Match(trade.Id, figure.Id),
        Scope.NettingSet => Names.Match(trade.NettingSet, figure.Id),
        _ => figure.Scope is not (Scope.Name or Scope.Index),
    };

    private IEnumerable<Link> Fits(Evaluator market)
    {
        var stored = archive.Database.Read(session => Outcomes.Fits(session, source.Close?.Id ?? Outcomes.LiveRun));
        return
            from fit in market.Evaluated.OrderBy(fit => $"{fit.Unit}", StringComparer.Ordinal)
            where fit.Value is not (Figure[] or Plan or IQuoteSelection)
            let figure = new Figure("model", fit.Unit.Subject, fit.Unit.Step) { Status = fit.Caveats.Worst() }
            select new Link(Role.Fit, figure, market.AsOf.Date, stored.GetValueOrDefault(fit.Unit) ?? fit.Caveats.Reason());
    }

    private IEnumerable<Link> Inputs(List<InputKey> inputKeys, IEnumerable<BookRow> read, InputReader reader)
    {
        List<Quote> Quotes(params QuoteHorizon?[] horizons)
        {
            var stored = inputKeys.Where(key => horizons.Contains(QuoteFamily.Of(key)?.Horizon)).SelectMany(reader.Read);
            return [.. QuoteText.InOrder(stored.Cast<Quote>().Distinct(), quote => quote, reader.AsOf.Date)];
        }

        var quotes = Quotes(QuoteHorizon.Latest, QuoteHorizon.Earlier);
        var history = Quotes(QuoteHorizon.History).Except(quotes).ToList();
        var rows = read.Distinct().OrderBy(row => row.Table.Name, StringComparer.Ordinal).ThenBy(row => row.Key, Names.Comparer)
            .SelectMany(row => row.EarlierRows.Append(row)).ToList();
        var origins = new Origins(archive.Database, quotes.Concat(history), rows, reader.AsOf.Sequence);

        static Figure Named(Quote quote) => new(quote.Kind.Family.Name, quote.Key.Name, quote.Kind.Name);
        return
        [
            .. quotes.Select(quote => new Link(
                Role.Quote,
                Named(quote) with
                {
                    Value = quote.Value,
                    RiskFactor = QuoteText.Terms(quote.Key),
                    Bucket = quote.Key.Tenor?.ToString(),
                    Currency = quote.Key.Currency,
                },
                quote.Date,
                quote.Override?.Remark ?? quote.Source,
                origins[quote])),
            .. history.GroupBy(quote => (Figure: Named(quote), origins[quote].Source)).Select(series => new Link(
                Role.History,
                series.Key.Figure,
                series.Max(quote => quote.Date),
                $"{series.Count()} quotes since {series.Min(quote => quote.Date).ToIso()}",
                new(series.Key.Source, series.Min(quote => origins[quote].Line)))),
            .. rows.Select(row => new Link(
                Role.Row,
                new(row.Table.Name, row.Key.Replace('\t', ' '), ""),
                row.EffectiveDate,
                (row as OverrideRow)?.Remark ?? row.Cells.ToJson(),
                origins[row])),
        ];
    }
}
