using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Limits;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Formats;

/// <summary>Sensitivities, hedges, limits and stresses, as tables for people.</summary>
internal static class RiskSections
{
    private static readonly (string Measure, string Heading)[] RiskColumns =
    [
        (Measure.Cs01, "CS01"), (Measure.MemberCs01, "In pools"), (Measure.Ir01, "IR01"), (Measure.Recovery01, "Recovery01"),
        (Measure.JumpToDefault, "Jump to default"), (Measure.Correlation01, "Corr01"), (Measure.EquityDelta, "Share delta"),
        (Measure.RateVega, "Rate vega"), (Measure.SpreadVega, "Spread vega"), (Measure.EquityVega, "Share vega"),
        (Measure.TenorBasis01, "Tenor basis01"), (Measure.FxDelta, "FX delta"), (Measure.FxBasis01, "FX basis01"),
        (Measure.FxVega, "FX vega"),
    ];

    private static readonly (string Measure, string Heading)[] CvaRiskColumns =
    [
        .. RiskColumns.Select(risk => (Measure.OfCva(risk.Measure), $"CVA {risk.Heading}")), (Measure.DvaCs01, "DVA CS01"),
    ];

    private static readonly (string Measure, string Heading)[] FvaRiskColumns =
    [
        .. RiskColumns.Append((Measure: Measure.Funding01, Heading: "Funding01"))
            .Select(risk => (Measure.OfAdjustment(Measure.Fva, risk.Measure), $"FVA {risk.Heading}")),
    ];

    private static readonly (string Measure, string Heading)[] Hedges =
    [
        (Measure.Cs01, "CS01"), (Measure.OfHedgesHeld(Measure.Cs01), "Of which for CVA"),
        (Measure.JumpToDefault, "Jump to default"), (Measure.HedgeNotional, "5Y CDS to buy"), (Measure.CvaCs01, "CVA CS01"),
        (Measure.CvaHedgeNotional, "5Y CDS to buy for CVA"), (Measure.NetHedgeNotional, "Of which still to buy"),
    ];

    public static IEnumerable<Section> Sensitivities(List<Figure> figures)
    {
        Section ByScope(string title, string labelHeading, string scope, (string, string)[] columns) =>
            Pivot.Of(title, labelHeading, Pivot.Subjects(figures, scope), columns);

        // Trades are listed only if the question was about them.
        var trades = figures.TrueForAll(figure => figure.Scope == Scope.Trade) ? figures : [];
        var hedged = Pivot.Subjects(figures, Scope.Name)
            .Where(name => (name.Find(Measure.HedgeNotional) ?? name.Find(Measure.CvaHedgeNotional)) is not null);
        var credit = figures.Where(figure => figure.Scope is Scope.Name or Scope.Index);
        var wholeBook = figures.Where(figure => figure is { Scope: Scope.Book, Id: Trade.WholeBook });
        var members = figures.Where(figure => figure.Measure == Measure.CvaMemberCs01)
            .Select(figure => new PivotRow($"{figure.Id} {figure.RiskFactor}", [figure with { RiskFactor = null }]));
        return
        [
            ByScope("Books", "Book", Scope.Book, RiskColumns),
            ByScope("Sectors", "Sector", Scope.Sector, RiskColumns),
            ByScope("Names", "Name", Scope.Name, RiskColumns),
            ByScope("Indices", "Index", Scope.Index, RiskColumns),
            Pivot.Of("Trades", "Trade", Pivot.Subjects(trades, Scope.Trade), RiskColumns),
            HedgesOf(hedged),
            .. NetOfHedges(figures),
            ByTenor("CS01 by tenor", credit.Concat(trades), Measure.Cs01),
            ByTenor("CVA CS01 by tenor", credit, Measure.CvaCs01),
            .. HedgesByTenor(hedged),
            ByTenor("IR01 by tenor", wholeBook.Concat(trades), Measure.Ir01),
            ByScope("Counterparties", "Counterparty", Scope.Counterparty, CvaRiskColumns),
            ByScope("Netting sets", "Netting set", Scope.NettingSet, CvaRiskColumns),
            Pivot.Of("Index members in netting sets", "Netting set and member", members, [(Measure.CvaMemberCs01, "CVA CS01")]),
            ByScope("Funding", "Netting set", Scope.NettingSet, FvaRiskColumns),
        ];
    }

    public static Section HedgesOf(IEnumerable<PivotRow> names) => Pivot.Of("Hedges", "Name", names, Hedges) with
    {
        Footnote = "A hedge is five-year protection to buy in the name's currency; below 0, to sell. "
            + "riskpipe risk gives hedges by tenor.",
    };

    /// <summary>The risk of CVA beside that of the hedges held against it.</summary>
    private static Section[] NetOfHedges(List<Figure> figures)
    {
        static (string, string)[] Columns(string risk, string heading) =>
            [(Measure.OfCva(risk), $"CVA {heading}"), (Measure.OfHedgesHeld(risk), "Held"), (Measure.OfNet(risk), "Net")];

        var names = new[] { Scope.Name, Scope.Index }.SelectMany(scope => Pivot.Subjects(figures, scope))
            .Where(name => name.Find(Measure.OfNet(Measure.Cs01)) is not null);
        var book = figures.FindAll(figure => figure is { Scope: Scope.Book, Id: Trade.WholeBook });
        var factors =
            from risk in RiskColumns
            let headings = Columns(risk.Measure, "risk").ToDictionary()
            from factor in book.Where(figure => headings.ContainsKey(figure.Measure))
                .GroupBy(figure => $"{risk.Heading} {figure.RiskFactor} {figure.Bucket}".Trim())
            where factor.Any(figure => figure.Measure == Measure.OfNet(risk.Measure))
            select new PivotRow(
                factor.Key,
                [.. factor.Select(part => part with { Measure = headings[part.Measure], RiskFactor = null, Bucket = null })]);

        // A row of the book's table is a risk, so its figures take their headings as measures.
        (string, string)[] byHeading = [("CVA risk", "CVA risk"), ("Held", "Held"), ("Net", "Net")];
        (string, string)[] byName =
        [
            .. Columns(Measure.Cs01, "CS01"), (Measure.NetHedgeNotional, "5Y CDS still to buy"),
            (Measure.OfNet(Measure.JumpToDefault), "Net jump to default"),
        ];
        const string Footnote = "More CVA is a loss, so the net risk is that of the hedges held less that of CVA.";
        return
        [
            Pivot.Of("CVA and its hedges", "Risk", factors, byHeading) with { Footnote = Footnote },
            Pivot.Of("CVA and its hedges by name", "Name", names, byName),
        ];
    }

    /// <summary>The CDS that cancel every bucket of the names' CS01, for their trades and for CVA.</summary>
    private static Section[] HedgesByTenor(IEnumerable<PivotRow> names)
    {
        const string Footnote =
            "Protection to buy at each tenor; below 0, to sell. Together they cancel every bucket, in place of the 5Y hedge.";
        var figures = names.SelectMany(name => name.Figures).ToList();
        return
        [
            ByTenor("Hedges by tenor", figures, Measure.HedgeNotional) with { Footnote = Footnote },
            ByTenor("CVA hedges by tenor", figures, Measure.CvaHedgeNotional) with { Footnote = Footnote },
        ];
    }

    /// <summary>What each stored scenario changes in the whole book.</summary>
    public static Section Stresses(IReadOnlyList<Figure> figures) => Pivot.Of(
        "Change under stress",
        "Scenario",
        figures.Where(figure => figure is { Scope: Scope.Book, Id: Trade.WholeBook, RiskFactor: not null })
            .GroupBy(figure => figure.RiskFactor!, figure => figure with { RiskFactor = null })
            .Select(scenario => new PivotRow(scenario.Key, [.. scenario])),
        [.. DailyReport.ValueColumnsFor(figures).Select(column => (Measure.OfStress(column.Measure), column.Heading))]);

    /// <summary>The limits that are breached, or could not be checked.</summary>
    public static Section Breaches(IEnumerable<Figure> figures) => DisplayTable.Of(
        "Limits to look at",
        ["Limit", "State", "Why"],
        from figure in figures
        where figure is { Measure: Measure.LimitHeadroom, Value: null or < 0 }
        select new[] { figure.Id, LimitState.Of(figure.Value), figure.Reason });

    private static Section ByTenor(string title, IEnumerable<Figure> figures, string measure)
    {
        var bucketed = figures.Where(figure => figure.Measure == measure && figure.Bucket is not null).ToList();
        var buckets = bucketed.Select(figure => figure.Bucket!).Distinct()
            .OrderBy(bucket => Tenor.TryParse(bucket)?.After(DateOnly.MinValue) ?? DateOnly.MaxValue).ToList();

        // Each bucket takes the place of the measure, and so becomes a column.
        var rows = bucketed.GroupBy(
            figure => Names.Match(figure.RiskFactor ?? figure.Id, figure.Id) ? figure.Id : $"{figure.Id} {figure.RiskFactor}",
            figure => figure with { Measure = figure.Bucket!, RiskFactor = null, Bucket = null },
            (label, rowFigures) => new PivotRow(label, [.. rowFigures]));
        return Pivot.Of(title, "", rows, [.. buckets.Select(bucket => (Measure: bucket, Heading: bucket))]);
    }
}
