using System.Globalization;
using RiskPipeline.Quant.Dates;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.CoCos;

/// <summary>The us-financials data of 2006 to 2009 as input tables, with one CoCo on each name.</summary>
internal sealed class UsFinancials(string folder)
{
    private const int DaysToReport = 30;

    private readonly List<Cell> _spreads = Read(folder, "cds.csv");
    private readonly List<Cell> _equity = Read(folder, "book-equity.csv");

    /// <summary>The CDS quotes from 2007 on, by date.</summary>
    public ILookup<DateOnly, Cell> Spreads() =>
        OfNames(_spreads).Where(cell => cell is { Value: > 0, Date.Year: >= 2007 }).ToLookup(cell => cell.Date);

    /// <summary>The share price of each name, and the interest rate under the name RF, by date.</summary>
    public Dictionary<(DateOnly Date, string Name), double> SharesAndRates() =>
        OfNames(Read(folder, "share-prices.csv")).Concat(_spreads.Where(cell => cell.Name == "RF"))
            .ToDictionary(cell => (cell.Date, cell.Name), cell => cell.Value);

    public bool IsSolvent(string name, DateOnly date) => _equity.Last(cell => cell.Name == name && cell.Date <= date).Value > 0;

    /// <summary>The capital ratio is book equity over assets, and each bond is written off when that falls to 2%.</summary>
    public string[] Tables()
    {
        IEnumerable<string> Rows(IEnumerable<Cell> cells, string kind, string tenor = "") =>
            from cell in OfNames(cells)
            where cell.Value > 0 || kind == "book_equity"
            select $"{cell.Date.ToIso()},{kind},{cell.Name},{tenor},{cell.Value}";
        var assets = Read(folder, "assets.csv");
        var ratios = _equity.Zip(assets, (own, all) => own with { Value = 100 * own.Value / all.Value });
        string[] quotes =
        [
            .. Rows(_spreads, "cds_spread_bp", "5Y"), .. Rows(Read(folder, "share-prices.csv"), "share_price"),
            .. Rows(Read(folder, "market-caps.csv"), "market_cap"), .. Rows(assets, "total_assets"),
            .. Rows(_equity, "book_equity"), .. Rows(ratios, "capital_ratio_pct"),
            .. from cell in _spreads
               where cell.Name == "RF"
               select $"{cell.Date.ToIso()},zero_rate_pct,USD,3M,{100 * cell.Value}",
        ];
        var bonds =
            Names().Select(name => $"COCO-{name},coco,{name},buy,1e6,USD,2006-06-20,2012-06-20,800,2,accounting,2,cash,0");
        return [Quotes(quotes), TradesWith("coupons_per_year,trigger,trigger_ratio_pct,conversion,residual_pct", [.. bonds])];
    }

    /// <summary>A quarter's cells are dated the day that they would have been reported.</summary>
    public static List<Cell> Read(string folder, string file, int firstYear = 2006, int lastYear = 2009)
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        static DateOnly Date(string text) => text is ['Q', var quarter, ' ', .. var year]
            ? new DateOnly((int)Number(year), 1, 1).AddMonths(3 * (quarter - '0')).AddDays(DaysToReport - 1)
            : DateOnly.Parse(text, CultureInfo.InvariantCulture);
        var lines = File.ReadAllLines(Path.Combine(folder, file)).Select(line => line.Split(',')).ToList();
        return
        [
            .. from line in lines.Skip(1)
               where Date(line[0]).Year >= firstYear && Date(line[0]).Year <= lastYear
               from cell in lines[0].Zip(line).Skip(1)
               select new Cell(Date(line[0]), cell.First, Number(cell.Second)),
        ];
    }

    private HashSet<string> Names() => [.. _equity.Select(cell => cell.Name)];

    private IEnumerable<Cell> OfNames(IEnumerable<Cell> cells) =>
        cells.Join(Names(), cell => cell.Name, name => name, (cell, _) => cell);

    public sealed record Cell(DateOnly Date, string Name, double Value);
}
