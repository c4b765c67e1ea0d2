using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Reporting.Http;
using RiskPipeline.Reporting.Inputs;
using RiskPipeline.Reporting.Operations;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Reporting.Summaries;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Dashboard;

/// <summary>A column that a type of trade may have.</summary>
/// <param name="Form">What its cells hold: text, number, date, tenor, time, flag or choice.</param>
public sealed record ProductColumn(string Name, string Form, string Expected, IReadOnlyList<string> Choices);

/// <summary>A type of trade, with the columns that it has beside those of every trade.</summary>
public sealed record ProductColumns(string Type, IReadOnlyList<string> Models, IReadOnlyList<ProductColumn> Columns);

/// <summary>The routes that the dashboard's forms, rankings and operations read.</summary>
internal sealed class DeskRoutes(
    Database database, BookReader books, SnapshotReader snapshots, QuoteLists quotes, Evaluators evaluators,
    IEnumerable<ITradeType> tradeTypes)
{
    private static readonly Column Table = Column.Choice("table", "netting_sets", "entities", "correlations");
    private static readonly Column Currencies = new("currencies", "currencies with commas between them", text => text);
    private static readonly Column Currency = Column.Currency("currency");
    private static readonly Column[] Snapshot = [SnapshotParameters.Date, SnapshotParameters.Version];

    public static void Map(IEndpointRouteBuilder routes)
    {
        var handlers = routes.ServiceProvider.GetRequiredService<DeskRoutes>();
        routes.MapGet($"{WebServices.Api}/book/products", handlers.Products).WithParameters()
            .WithSummary("The types of trade, each with its models and its own columns.");
        routes.MapGet($"{WebServices.Api}/book/rows", handlers.Rows).WithParameters([Table, .. Snapshot])
            .WithSummary("The netting sets, entities or correlations in force: live, or as a snapshot saw them.");
        routes.MapGet($"{WebServices.Api}/market/flags", handlers.Flags).WithParameters(Snapshot)
            .WithSummary("The quotes that count and are flagged: live, or as a snapshot saw them.");
        routes.MapGet($"{WebServices.Api}/market/exchange-rates", handlers.Rates).WithParameters([Currencies, .. Snapshot])
            .WithSummary("The price of two or more currencies in the reporting currency: live, or of a snapshot.");
        routes.MapGet($"{WebServices.Api}/queues", (QueueDepths queues) => queues.Read())
            .WithSummary("The messages and the workers of each of RabbitMQ's queues.");
    }

    private static ProductColumn Describe(Column column) =>
        new(column.Name, column.Form.ToSnakeCase(), column.Expected, column.Choices);

    private List<ProductColumns> Products() =>
    [
        .. from type in tradeTypes
           where type.Type != Trade.Unsupported
           let columns = type.Columns.DistinctBy(column => column.Name).Select(Describe)
           select new ProductColumns(type.Type, type.Models, [.. columns]),
    ];

    private List<Dictionary<string, string>> Rows(HttpRequest request)
    {
        var query = request.Parameters([Table, .. Snapshot]);
        var table = BookTable.Named(query.RequiredParameter(Table).Replace('_', ' '));
        if (AsOf(query) is not { } asOf)
        {
            return [];
        }

        var book = database.Read(session => books.At(session, asOf.Sequence)).On(asOf.Date);
        var rows = book.Values.SelectMany(ofInput => ofInput).Where(row => row.Table == table);
        return
        [
            .. rows.DistinctBy(row => row.Key, Names.Comparer).OrderBy(row => row.Key, Names.Comparer)
                .Select(row => row.Cells.ToDictionary()),
        ];
    }

    private List<StandingQuote> Flags(HttpRequest request) => AsOf(request.Parameters(Snapshot)) is { } asOf
        ? quotes.InForce(asOf, name: null).FindAll(quote => quote.Doubt is not null)
        : [];

    private IReadOnlyDictionary<string, double?> Rates(HttpRequest request)
    {
        var query = request.Parameters([Currencies, .. Snapshot]);
        var snapshot = snapshots.Chosen(query);
        var currencies = query.RequiredParameter(Currencies).Split(',', StringSplitOptions.TrimEntries).Select(
            text => Currency.Canonical(text) ?? throw new RefusedException($"'{text}' is not {Currency.Expected}"));
        return new RankingRates(currencies, () => snapshot is null ? evaluators.Live() : evaluators.Fresh(snapshot.AsOf))
            .ByCurrency;
    }

    private AsOf? AsOf(Cells query) => snapshots.Chosen(query)?.AsOf ?? database.Read(Head.Read).LiveAsOf;
}
