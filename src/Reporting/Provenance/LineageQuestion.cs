using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Provenance;

/// <summary>The <c>lineage</c> command and route: everything that one figure depends on.</summary>
internal sealed class LineageQuestion() : Question(
    "lineage",
    "List the fits, quotes, rows, files and lines behind one figure. By default it is the pv of the id, or of the whole book.",
    [
        .. ReportRequest.FilterParameters, new(RiskFactor, "The figure's risk factor, if it has one."),
        new(Bucket, "Its bucket, if it has one."), new(Model, "Its model. Default: the official one."),
        .. ReportRequest.SourceParameters,
    ])
{
    private const int MaxDetailLength = 80;

    private static readonly Column RiskFactor = Column.Text("risk_factor");
    private static readonly Column Bucket = Column.Text("bucket");
    private static readonly Column Model = Column.Text("model");

    private static readonly string[] Columns =
    [
        "role", "scope", "id", "measure", "risk_factor", "bucket", "date", "value", "currency", "status", "detail", "source",
        "line", "actor",
    ];

    private static readonly (Role Role, string Title)[] Titles =
    [
        (Role.Figure, "Figure"), (Role.Part, "Worked out from"), (Role.Fit, "Fits"), (Role.Quote, "Quotes"),
        (Role.History, "Quotes of earlier dates"), (Role.Row, "Rows of the book"),
    ];

    internal override bool Revalues => true;

    public override Answer Ask(ReportRequest request)
    {
        var source = request.ResolveSource();
        var (figure, unit) = Find(request, source);
        var links = new Lineage(request.Archive, source).Of(figure, unit);
        return new(
            $"Lineage of {figure.Id} {figure.Measure} at {source}",
            Columns,
            from link in links
            let item = link.Figure
            select new object?[]
            {
                $"{link.Role}".ToLowerInvariant(), item.Scope, item.Id, item.Measure is "" ? null : item.Measure,
                item.RiskFactor, item.Bucket, link.Date, item.Value, item.Currency, StatusOf(link), link.Detail,
                link.Origin.Source, link.Origin.Line,
                link.Origin.Actor,
            },
            Titles.Select(section => Table(section.Title, links.Where(link => link.Role == section.Role))));
    }

    private static string? StatusOf(Link link) => link.Role <= Role.Fit ? link.Figure.Status.ToText() : null;

    /// <summary>Finds the one figure that the request names, and the unit that stored it.</summary>
    private static (Figure Figure, StoredFigures Unit) Find(ReportRequest request, ResultSource source)
    {
        var filter = request.Filter;
        var model = request.Arguments.Text(Model);
        var riskFactor = request.Arguments.Text(RiskFactor);
        var bucket = request.Arguments.Text(Bucket);
        var stored = source.Units.SelectMany(unit => unit.Figures, (unit, figure) => (Figure: figure, Unit: unit))
            .Where(row => model is null ? row.Figure.Official : Names.Match(model, row.Figure.Model))
            .Where(row => filter.Id is not null || row.Figure.Id == Trade.WholeBook);
        var candidates = request.Filtered(ResultRow.InOrder(stored, row => row.Figure), row => row.Figure);
        if (filter.Measure is null)
        {
            candidates = candidates.FindAll(row => row.Figure.Measure == Measure.Pv);
        }

        if (candidates.Count == 0)
        {
            var id = filter.Id ?? Trade.WholeBook;
            throw new RefusedException($"{id} has no {Measure.Pv}; give the measure too", Refusal.NotFound);
        }

        var scopes = candidates.Select(row => row.Figure.Scope).Distinct().ToList();
        if (scopes.Count > 1)
        {
            throw new RefusedException($"{filter.Id} is the id of a {string.Join(" and of a ", scopes)}; give the scope too");
        }

        // A request without a risk factor means the whole figure, or else its only part.
        var matches = candidates.FindAll(row =>
            Names.Match(riskFactor ?? row.Figure.RiskFactor, row.Figure.RiskFactor) && Names.Match(bucket, row.Figure.Bucket));
        if (matches is [_] or [{ Figure.RiskFactor: null }, ..])
        {
            return matches[0];
        }

        var nearest = Names.Nearest($"{riskFactor} {bucket}".Trim(), candidates.Select(row => PartOf(row.Figure)).Except([""]));
        throw new RefusedException($"give the risk factor and the bucket of one figure; {nearest}", Refusal.NotFound);
    }

    private static string PartOf(Figure figure) => $"{figure.RiskFactor} {figure.Bucket}".Trim();

    private static Section Table(string title, IEnumerable<Link> links) => DisplayTable.Of(
        title,
        ["", "Id", "What", "Part", "Date", "Value", "", "Status", "From", "Detail"],
        from link in links
        let figure = link.Figure
        select new[]
        {
            link.Role is Role.Figure or Role.Part or Role.Row ? figure.Scope : null, figure.Id, figure.Measure, PartOf(figure),
            link.Role is Role.Part or Role.Fit ? null : link.Date,
            link.Role <= Role.Part ? DisplayTable.Cell(figure) : DisplayTable.Exact(figure.Value),
            figure.Currency, StatusOf(link), link.Origin.ToString(),
            link is { Role: not (Role.Figure or Role.Quote), Detail.Length: > MaxDetailLength }
                ? $"{link.Detail[..MaxDetailLength]}..."
                : link.Detail,
        });
}
