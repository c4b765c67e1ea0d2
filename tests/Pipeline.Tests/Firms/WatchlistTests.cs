using System.Net;
using System.Text.Json;
using static RiskPipeline.Pipeline.Tests.Firms.FirmTables;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Firms;

public sealed class WatchlistTests : DeskTest
{
    private const string Predictors = "name,currency,return_on_assets_pct,external_financing_growth_pct,investing_to_assets_pct,"
        + "outside_directors_pct,board_size,age_years,technology_business_pct";

    [Fact]
    public async Task Each_line_says_which_signals_put_it_there()
    {
        await Desk.Import(
            Rates, Books("CALM"), Listed("CALM", 20), Books("RISKY"), Listed("RISKY", 70),
            Books("WIDE"), Listed("WIDE", 20), Quotes($"{Day},cds_spread_bp,WIDE,5Y,300"),
            Quotes($"{Day},cds_spread_bp,INVERTED,1Y,608", $"{Day},cds_spread_bp,INVERTED,5Y,414"),
            Books("FALLING", "2024-10-30"), Listed("FALLING", 20, "2024-11-12"), Listed("FALLING", 38),
            Books("OPAQUE", "2024-10-30"), Books("OPAQUE"),
            History("OPAQUE", 250, back => Zigzag(back) * (1 + Math.Clamp(back - 10, 0, 60) / 60.0)),
            Table(Predictors, "TYCO,USD,5.2,23.7,12,73,11,41,100"),
            Quotes($"2025-01-30,total_assets,TYCO,,{1e6 * Math.Exp(10.9):F0}"));
        var report = await Desk.Close(Day);

        var lines = await Lines("--all");

        string Signals(string name) => lines.Single(line => line.Name == name).Signals;
        Assert.Equal(
            ["", "distance_to_default", "cds_gap_bp", "inversion_bp front_loading_pct", "distance_fall", "fraud_index"],
            new[] { "CALM", "RISKY", "WIDE", "INVERTED", "FALLING", "TYCO" }.Select(Signals));
        Assert.Contains("overstating_probability_pct", Signals("OPAQUE"));
        Assert.Equal(("INVERTED", "CALM"), (lines[0].Name, lines[^1].Name));
        Assert.Equal(lines[..^1], await Lines());
        Assert.Equal(4.03953, report.Rows.Single(row => row is { Id: "TYCO", Measure: "watch_reading" }).Value!.Value, 1e-5);
        Assert.Contains("CDS curve inverted by 194 bp", (await Desk.Run("watchlist")).Output);
        Assert.Contains("never a finding of fraud", (await Desk.Run("report")).Output);
    }

    [Fact]
    public async Task A_name_whose_signals_cannot_be_read_is_not_passed_over_in_silence()
    {
        await Desk.Import(Rates, Books("NEW"), History("NEW", 5, Zigzag));
        await Desk.Close(Day);

        Assert.Contains("NEW's price history is too short", (await Desk.Run("watchlist")).Output);
    }

    [Fact]
    public async Task The_route_gives_what_the_command_does()
    {
        await Desk.Import(Rates, Books("=RISKY"), Listed("=RISKY", 70), Books("CALM"), Listed("CALM", 20));
        await using var service = await Desk.Serve();
        Assert.Equal(HttpStatusCode.NotFound, (await service.Get("watchlist")).Status);
        await service.Close(Day);

        Assert.Equal(await Lines(), Parse((await service.Get("watchlist")).Body));
        Assert.Equal(await Lines("--all"), Parse((await service.Get($"watchlist?date={Day}&all=true")).Body));
        Assert.Contains(",1,'=RISKY,", (await service.Get("watchlist?format=csv")).Body);
    }

    [Fact]
    public async Task Some_of_the_predictors_without_the_others_are_refused() => Assert.Contains(
        "the fraud index needs it", (await Desk.Try("import", Desk.File(Table(Predictors, "TYCO,USD,5.2,,12,73,11,41,")))).Error);

    private static List<Line> Parse(string json) => JsonSerializer.Deserialize<List<Line>>(json, Report.Json)!;

    private async Task<List<Line>> Lines(params string[] options) =>
        Parse((await Desk.Run(["watchlist", "--format", "json", .. options])).Output);

    private sealed record Line(int Rank, string Name, double Score, bool Listed, string Signals, string Why, string Status);
}
