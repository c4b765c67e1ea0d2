using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Reporting.Summaries;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Stress;

/// <summary>The <c>stress</c> command and route: the book revalued under each scenario.</summary>
internal sealed class StressQuestion() : Question(
    "stress",
    "Revalue the book under scenarios: those given, or else the stored and the standard ones.",
    [new(ScenarioColumn, "Only this scenario."), .. ReportRequest.SourceParameters, .. ReportRequest.FilterParameters])
{
    private const int MaxRowsPerScenario = 10;

    private static readonly Column ScenarioColumn = Column.Text("scenario");

    private static readonly string[] Columns =
        ["date", "version", "scenario", "scope", "id", "measure", "base", "stressed", "change", "currency", "status", "reason"];

    public override string Tables => "Tables of scenarios.";

    internal override bool Revalues => true;

    public override Answer Ask(ReportRequest request)
    {
        var source = request.ResolveSource();
        var scenarios = Scenarios(request, source);

        // The unstressed values are computed first, since every scenario shares them.
        Parallel.ForEach(source.Market.Inputs.ValueUnits(), request.Threads, unit => source.Market.Evaluate(unit));
        var results = new List<Stressed>[scenarios.Count];
        Parallel.For(0, scenarios.Count, request.Threads, index => results[index] = Run(scenarios[index], request, source));

        var allRows = scenarios.SelectMany(
            (shocks, index) => results[index].Select(value => (shocks[0].Scenario, Value: value)));
        var rows = request.Filtered(allRows, row => row.Value.Figure);
        var values = rows.Where(row => row.Value.Figure.Scope != Scope.Limit);
        var changes =
            values.Select(row => row.Value.Figure with { Value = row.Value.Change, RiskFactor = row.Scenario }).ToList();
        var rates = new RankingRates(changes.Select(change => change.Currency), () => source.Market);
        return new(
            $"Stress of {source}",
            Columns,
            from row in rows
            let figure = row.Value.Figure
            select new object?[]
            {
                source.AsOf.Date, source.Close?.Version, row.Scenario, figure.Scope, figure.Id, figure.Measure,
                row.Value.Base.Value, figure.Value, row.Value.Change, figure.Currency, figure.Status.ToText(), figure.Reason,
            },
            Sections(changes, rates).Prepend(RiskSections.Breaches(rows.Select(row => row.Value.Figure))));
    }

    private static List<Shock[]> Scenarios(ReportRequest request, ResultSource source)
    {
        if (request.Tables.FirstOrDefault(row => row is not Shock) is { } other)
        {
            throw new RefusedException($"{other.Key} is a row of {other.Table.Name}; a stress takes only scenarios");
        }

        var duplicates = request.Tables.Distinct().GroupBy(row => row.Key, Names.Comparer)
            .FirstOrDefault(group => group.Count() > 1);
        if (duplicates is not null)
        {
            throw new RefusedException($"the row '{duplicates.Key}' is given twice, with other values");
        }

        var given = request.Tables.Distinct().Cast<Shock>().Where(shock => shock.ExistsOn(source.AsOf.Date));
        var stored = source.Market.Inputs.Read(Shock.All);
        var all = (request.Tables.Count > 0 ? given : stored.Concat(Standard(stored, source)))
            .GroupBy(shock => shock.Scenario, Names.Comparer).Select(shocks => shocks.ToArray()).ToList();
        if (request.Arguments.Text(ScenarioColumn) is { } name)
        {
            var named = all.Find(shocks => Names.Match(shocks[0].Scenario, name));
            if (named is null)
            {
                var nearest = Names.Nearest(name, all.Select(shocks => shocks[0].Scenario));
                throw new RefusedException($"there is no scenario '{name}'; {nearest}", Refusal.NotFound);
            }

            all = [named];
        }

        // A mistake in a given scenario refuses the request, whereas a stored scenario fails alone.
        foreach (var shocks in request.Tables.Count > 0 ? all : [])
        {
            if (Shocked(shocks, request, source).Error is { } error)
            {
                throw new RefusedException(error);
            }
        }

        return all;
    }

    /// <summary>
    /// The standard scenarios that no stored one replaces, without the rows that match no quote of this market.
    /// </summary>
    private static IEnumerable<Shock> Standard(IReadOnlyList<Shock> stored, ResultSource source) =>
        from shock in StandardScenarios.All.Except(
            new ShockedQuotes(StandardScenarios.All, source.Market.Inputs, source.Market.Inputs).Unmatched)
        where !stored.Any(storedShock => Names.Match(storedShock.Scenario, shock.Scenario))
        group shock by shock.Scenario into scenario
        where scenario.Any(shock => shock.Type != ShockType.Follow)
        from shock in scenario
        select shock;

    private static ShockedQuotes Shocked(Shock[] shocks, ReportRequest request, ResultSource source)
    {
        // A later move can be replayed on an earlier market, though not at its own close.
        var last = shocks.SelectMany(shock => new[] { shock.From, shock.To }).Max();
        var past = last > source.AsOf.Date
            ? request.Archive.Fresh(new(last.Value, request.Archive.Database.Read(Head.Read).Sequence, IsClose: true))
            : source.Market;
        return new(shocks, source.Market.Inputs, past.Inputs);
    }

    private static List<Stressed> Run(Shock[] shocks, ReportRequest request, ResultSource source)
    {
        var outcome =
            source.Market.Inputs.Attempt(shocks[0].Scenario, market => StressTest.Run(Shocked(shocks, request, source), market));
        var failed = new Figure(Scope.Book, Trade.WholeBook, Measure.Pv).WithCaveats(outcome.Caveats);
        var results = outcome.Value ?? [new(failed, failed)];
        return request.Tables.Count == 0
            ? results
            : [.. results, .. StressLimits.Of(shocks[0].Scenario, results, source.Market.Inputs)];
    }

    private static IEnumerable<Section> Sections(List<Figure> changes, RankingRates rates)
    {
        double Size(IEnumerable<Figure> figures) => figures.Max(change => rates.Size(change.Value, change.Currency));
        IEnumerable<PivotRow> Rows(Func<Figure, bool> isSelected) =>
            from scenario in changes.Where(isSelected).GroupBy(change => change.RiskFactor!)
            from subject in scenario.GroupBy(change => change.Id, change => change with { RiskFactor = null })
                .Where(figures => Size(figures) > 0 || figures.Key == Trade.WholeBook)
                .OrderByDescending(Size).Take(MaxRowsPerScenario)
            select new PivotRow(subject.Key == Trade.WholeBook ? scenario.Key : $"{scenario.Key}: {subject.Key}", [.. subject]);
        Section Of(string title, Func<Figure, bool> isSelected) =>
            Pivot.Of(title, "Scenario", Rows(isSelected), DailyReport.ValueColumnsFor(changes));
        var isOfCounterparties = changes.TrueForAll(change => change.Scope == Scope.Counterparty);

        return
        [
            Of("Change in the whole book", change => change is { Scope: Scope.Book, Id: Trade.WholeBook }),
            Of("Largest changes by book", change => change is { Scope: Scope.Book, Id: not Trade.WholeBook }),
            Of("Largest changes by counterparty", _ => isOfCounterparties),
            Of("Largest changes by netting set", change => change.Scope == Scope.NettingSet),
            Of("Largest changes by trade", change => change.Scope == Scope.Trade),
            Pivot.Reasons("Needs attention", changes.Where(change => change.Status != Status.Ok)),
        ];
    }
}
