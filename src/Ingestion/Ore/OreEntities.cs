using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>Gathers the rows of our entities table, whose cells come from several of ORE's files.</summary>
internal sealed class OreEntities
{
    // These are the buckets of MAR50.63 in order. Each has its weights in the basic approach, for investment grade and the rest.
    private static readonly (string Sector, double InvestmentGrade, double HighYield)[] Buckets =
    [
        ("sovereign", 0.005, 0.02), ("financial", 0.05, 0.12), ("industrial", 0.03, 0.07), ("consumer", 0.03, 0.085),
        ("technology", 0.02, 0.055), ("health_care", 0.015, 0.05), ("other", 0.05, 0.12), ("local_government", 0.01, 0.04),
    ];

    private readonly OrderedDictionary<string, OreRow> _rows = new(Names.Comparer);

    public OreRow RowOf(string name, OreNode source)
    {
        _rows.TryAdd(name, new(Entity.Entities, source) { ["name"] = name });
        return _rows[name];
    }

    /// <summary>Takes what the capital rules need from ORE's counterparty information.</summary>
    public void AddCounterparty(OreNode node)
    {
        var id = node.Required("CounterpartyId").Value;
        var row = RowOf(OreCreditKeys.EntityOf(id), node);
        node.Expect("CreditQuality", "IG", "HY", "NR");
        var quality = node.Text("CreditQuality")?.ToUpperInvariant();
        row["credit_quality"] = quality switch { "IG" => "investment_grade", "HY" => "high_yield", _ => null };
        row["central_counterparty"] = node.Flag("ClearingCounterparty") == true ? true : null;

        // The first bucket holds local governments too, and only the weight tells them from sovereigns.
        var bucket = node.Text("SaCvaRiskBucket");
        var weight = node.Number("BaCvaRiskWeight");
        var sectors = bucket switch
        {
            ['1', ..] => [Buckets[0], Buckets[^1]],
            [>= '2' and <= '7' and var digit] => [Buckets[digit - '1']],
            _ => Buckets.OrderBy(entry => entry.Sector != "other").ToArray(),
        };
        var matching = Array.FindAll(sectors, entry => (quality == "IG" ? entry.InvestmentGrade : entry.HighYield) == weight);
        row["capital_sector"] = matching.Concat(sectors).First().Sector;
        if (weight is not null && matching.Length == 0)
        {
            node.Warn($"{id} takes the Basel weight of its sector and quality, and not its BaCvaRiskWeight");
        }
    }

    /// <param name="currency">The currency of the entities that have no curve to give one, or null if none is known.</param>
    public void AddRows(BookTables tables, string? currency)
    {
        foreach (var row in _rows.Values)
        {
            var options = row.Source.Document.Context;
            row["currency"] ??= currency ?? options.UseOption(ReadOptions.Currency) ?? throw row.Source.Error(
                $"{row["name"]} needs the currency of its curve; give {options.Options.Usage(ReadOptions.Currency.Name, "CCY")}, "
                + "or name the master file");
            row.Add(tables);
        }
    }
}
