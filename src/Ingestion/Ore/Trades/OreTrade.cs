using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>
/// One of ORE's trades while it is being translated. Most give one row of ours, and a collar or an FX swap two.
/// </summary>
/// <param name="asOf">The date of the master file, or null without one. Terms that are past by then do not matter.</param>
internal sealed class OreTrade(string id, OreNode node, OreFiles files, OreCalendars calendars, DateOnly? asOf)
{
    /// <summary>ORE's trades have no trade date. This one stands in, so that they exist on every date.</summary>
    public static DateOnly UnknownTradeDate { get; } = new(1970, 1, 1);

    public string Id => id;

    public OreNode Node => node;

    public OreFiles Files => files;

    public OreCalendars Calendars => calendars;

    /// <summary>The first date whose payments matter.</summary>
    public DateOnly Today => asOf ?? UnknownTradeDate;

    public DateOnly? AsOf => asOf;

    public string? Counterparty => node.Text("Envelope/CounterParty");

    public string? NettingSet => node.Text("Envelope/NettingSetId") ?? node.Text("Envelope/NettingSetDetails/NettingSetId");

    public List<OreRow> Rows { get; } = [];

    /// <summary>The rows of the indices table that define the trade's pool.</summary>
    public List<OreRow> Members { get; } = [];

    public List<MarketNeed> Needs { get; } = [];

    /// <summary>What the translation approximates.</summary>
    public List<string> Caveats { get; } = [];

    /// <summary>Starts a row with the terms that every trade has.</summary>
    /// <param name="part">What to add to the id, if the trade gives several rows.</param>
    public OreRow NewRow(string type, string name, string side, double notional, string currency, string? part = null)
    {
        Needs.Add(new MarketNeed.Discounting(currency));
        Rows.Add(new(Trade.Trades, node)
        {
            ["id"] = part is null ? id : $"{id} {part}",
            ["type"] = type,
            ["name"] = name,
            ["side"] = side,
            ["notional"] = notional,
            ["currency"] = currency,
            ["trade_date"] = UnknownTradeDate,
        });
        return Rows[^1];
    }
}
