using System.Globalization;
using RiskPipeline.Quant.Dates;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.CoCos;

/// <summary>Thirteen US financials through the crisis. RISKPIPE_ALL_DAYS=1 closes every day instead of a seeded sample.</summary>
public sealed class UsFinancialsTests(ITestOutputHelper output) : IDisposable
{
    private const int SampledDays = 12;
    private const int DaysToReport = 30;

    private readonly Desk _desk = new();
    private readonly string? _folder = Repository.MarketData("data/us-financials");

    public void Dispose() => _desk.Dispose();

    [Fact]
    public async Task Nearly_every_day_of_2007_to_2009_calibrates_and_each_other_has_a_reason()
    {
        Assert.SkipWhen(_folder is null, "The us-financials data are absent.");
        var (spreads, equity) = (Read("cds.csv"), Read("book-equity.csv"));
        var names = equity.Select(cell => cell.Name).Distinct().ToList();
        var quoted = spreads.Where(cell => cell is { Value: > 0, Date.Year: >= 2007 } && names.Contains(cell.Name)).ToLookup(cell => cell.Date);
        await Import(spreads, equity, names);
        DateOnly[] days = [.. quoted.Select(day => day.Key)];
        new Random(2008).Shuffle(days);

        var (solvent, fitted) = (0, 0);
        foreach (var date in days.Take(Environment.GetEnvironmentVariable("RISKPIPE_ALL_DAYS") is null ? SampledDays : days.Length).Order())
        {
            var report = await _desk.Close(date.ToIso());
            foreach (var (_, name, quote) in quoted[date])
            {
                var model = report.Rows.SingleOrDefault(row => row.Id == name && row.Measure == "model_spread_bp")?.Value;
                var isSolvent = equity.Last(cell => cell.Name == name && cell.Date <= date).Value > 0;
                (solvent, fitted) = (solvent + (isSolvent ? 1 : 0), fitted + (isSolvent && Math.Abs(model - quote ?? 9) <= 1 ? 1 : 0));
                var reason = report.Row(name, "leverage_pct").Reason;
                Assert.True(model is not null || reason?.Contains("supply") == true, $"{date} {name}: {reason}");
                Assert.True(model is null || !report.Rows.Any(row => row.Reason?.Contains("internal error") == true));
            }
        }

        output.WriteLine($"{fitted} of {solvent} days of a name with a quote and positive equity are within 1 bp.");
        Assert.InRange(fitted, Math.Max(0.99 * solvent, 1), solvent);
    }

    private Task<CommandResult> Import(List<Cell> spreads, List<Cell> equity, List<string> names)
    {
        IEnumerable<string> Rows(IEnumerable<Cell> cells, string kind, string tenor = "") =>
            from cell in cells
            where names.Contains(cell.Name) && (cell.Value > 0 || kind == "book_equity")
            select $"{cell.Date.ToIso()},{kind},{cell.Name},{tenor},{cell.Value}";
        var assets = Read("assets.csv");
        return _desk.Import(
            Quotes(
            [
                .. Rows(spreads, "cds_spread_bp", "5Y"), .. Rows(Read("share-prices.csv"), "share_price"),
                .. Rows(Read("market-caps.csv"), "market_cap"), .. Rows(assets, "total_assets"), .. Rows(equity, "book_equity"),
                .. Rows(equity.Zip(assets, (own, all) => own with { Value = 100 * own.Value / all.Value }), "capital_ratio_pct"),
                .. spreads.Where(cell => cell.Name == "RF").Select(cell => $"{cell.Date.ToIso()},zero_rate_pct,USD,3M,{100 * cell.Value}"),
            ]),
            TradesWith(
                "coupons_per_year,trigger,trigger_ratio_pct,conversion,residual_pct",
                [.. names.Select(name => $"COCO-{name},coco,{name},buy,1e6,USD,2006-06-20,2012-06-20,800,2,accounting,2,write_down,0")]));
    }

    /// <summary>The cells of 2006 to 2009. A quarter's are dated the day that they would have been reported.</summary>
    private List<Cell> Read(string file)
    {
        static DateOnly Date(string text) => text is ['Q', var quarter, ' ', .. var year]
            ? new DateOnly(int.Parse(year, CultureInfo.InvariantCulture), 1, 1).AddMonths(3 * (quarter - '0')).AddDays(DaysToReport - 1)
            : DateOnly.Parse(text, CultureInfo.InvariantCulture);
        var lines = File.ReadAllLines(Path.Combine(_folder!, file)).Select(line => line.Split(',')).ToList();
        return
        [
            .. from line in lines.Skip(1)
               where Date(line[0]).Year is >= 2006 and <= 2009
               from cell in lines[0].Zip(line).Skip(1)
               select new Cell(Date(line[0]), cell.First, double.Parse(cell.Second, CultureInfo.InvariantCulture)),
        ];
    }

    private sealed record Cell(DateOnly Date, string Name, double Value);
}
