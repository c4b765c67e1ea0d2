using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>Translates ORE's portfolios. A trade that we cannot hold becomes a row of the type <c>unsupported</c>.</summary>
internal sealed class OrePortfolio(OreFiles files, OreCalendars calendars, BookTables tables)
{
    // ISO 4217 reserves this code for the absence of a currency.
    private const string NoCurrency = "XXX";

    /// <summary>For each <c>TradeType</c>, the element that holds its terms, and their translation.</summary>
    private static readonly Dictionary<string, (string Data, Action<OreTrade, OreNode> Translate)> Types = new()
    {
        ["Swap"] = ("SwapData", OreSwaps.Swap),
        ["CrossCurrencySwap"] = ("CrossCurrencySwapData", OreSwaps.Swap),
        ["ForwardRateAgreement"] = ("ForwardRateAgreementData", OreSwaps.ForwardRateAgreement),
        ["Swaption"] = ("SwaptionData", OreRateOptions.Swaption),
        ["CapFloor"] = ("CapFloorData", OreRateOptions.CapFloor),
        ["FxForward"] = ("FxForwardData", OreFxTrades.Forward),
        ["FxSwap"] = ("FxSwapData", OreFxTrades.Swap),
        ["FxOption"] = ("FxOptionData", OreFxTrades.Option),
        ["EquityForward"] = ("EquityForwardData", OreEquityTrades.Forward),
        ["EquityOption"] = ("EquityOptionData", OreEquityTrades.Option),
        ["Bond"] = ("BondData", OreBonds.Bond),
        ["CreditDefaultSwap"] = ("CreditDefaultSwapData", OreCreditTrades.Cds),
        ["IndexCreditDefaultSwap"] = ("IndexCreditDefaultSwapData", OreCreditTrades.IndexCds),
        ["CreditDefaultSwapOption"] = ("CreditDefaultSwapOptionData", OreCreditTrades.CdsOption),
        ["IndexCreditDefaultSwapOption"] = ("IndexCreditDefaultSwapOptionData", OreCreditTrades.IndexOption),
        ["SyntheticCDO"] = ("CdoData", OreCreditTrades.Tranche),
    };

    private readonly Dictionary<string, List<OreNode>> _byId = new(Names.Comparer);
    private readonly HashSet<string> _storedMembers = new(Names.Comparer);

    /// <summary>Translates every trade. Its rows are not added yet, since the market may give them caveats.</summary>
    public List<OreTrade> Read() => [.. files.Elements(OreFiles.Portfolio, "Trade").Select(Read).OfType<OreTrade>()];

    /// <summary>Adds a trade's rows to the translation, and warns of its caveats.</summary>
    public void Add(OreTrade trade, bool keepsNettingSet)
    {
        foreach (var caveat in trade.Caveats.Distinct())
        {
            var isUnsupported = trade.Rows[0]["type"] is Trade.Unsupported;
            trade.Node.Warn($"{trade.Id} {(isUnsupported ? "cannot be valued" : "is partial")}: {caveat}");
        }

        foreach (var row in trade.Rows)
        {
            row["counterparty"] = trade.Counterparty is { } counterparty ? OreCreditKeys.EntityOf(counterparty) : null;
            row["netting_set"] = keepsNettingSet ? trade.NettingSet : null;
            row["portfolio"] = trade.Node.Text("Envelope/PortfolioIds/PortfolioId");
            row["source_system"] = files.Master is null ? null : OreDocument.Origin;
            row.Caveats.AddRange(trade.Caveats);
            row.Add(tables);
        }

        foreach (var member in trade.Members.Where(member => _storedMembers.Add($"{member["index"]}\t{member["name"]}")))
        {
            member.Add(tables);
        }
    }

    private OreTrade? Read(OreNode node)
    {
        var id = node.Attribute("id") ?? throw node.Error("Trade has no id");
        _byId.TryAdd(id, []);
        var earlier = _byId[id];
        if (earlier.Exists(other => other.Content == node.Content))
        {
            node.Document.Context.CountInWarning("trades left out", node.Line, "that repeat an earlier one");
            return null;
        }

        earlier.Add(node);
        if (earlier.Count > 1)
        {
            return Unsupported($"{id} ({earlier.Count})", node, $"its id is already that of the trade on line {earlier[0].Line}");
        }

        try
        {
            return Translated(id, node);
        }
        catch (UntranslatableException problem)
        {
            return Unsupported(id, node, problem.Message);
        }
    }

    private OreTrade Translated(string id, OreNode node)
    {
        var trade = new OreTrade(id, node, files, calendars, files.Master?.AsOf);
        var type = node.Required("TradeType");
        if (!Types.TryGetValue(type.Value, out var translation))
        {
            throw type.Unsupported();
        }

        var data = node.Child(translation.Data) ?? node.Child("SwapData") ?? node.Required(translation.Data);
        translation.Translate(trade, data);
        data.RequireAllRead();
        trade.Rows.Concat(trade.Members).ToList().ForEach(row => row.Checked(tables));
        return trade;
    }

    private OreTrade Unsupported(string id, OreNode node, string reason)
    {
        var trade = new OreTrade(id, node, files, calendars, files.Master?.AsOf);
        var currency = files.Master?.BaseCurrency ?? NoCurrency;
        trade.NewRow(Trade.Unsupported, node.Text("TradeType") ?? "Trade", "buy", notional: 1, currency);
        trade.Needs.Clear();
        trade.Caveats.Add(reason);
        return trade;
    }
}
