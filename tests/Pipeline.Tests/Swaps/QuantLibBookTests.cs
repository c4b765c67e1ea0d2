using System.Globalization;
using RiskPipeline.Quant.Dates;
using static System.FormattableString;

namespace RiskPipeline.Pipeline.Tests.Swaps;

/// <summary>
/// Closes the book that benchmarks/QuantLib/book.cpp generated, from its quotes, and compares each value with QuantLib's.
/// </summary>
public sealed class QuantLibBookTests : DeskTest
{
    private const double Cent = 0.01;
    private const double BermudanTolerance = 0.005;

    private static readonly DateOnly Today = new(2025, 6, 17);
    private static readonly string Folder = Path.Combine(Repository.Root, "benchmarks/QuantLib/book");

    private static readonly string[] Rates =
    [
        "USD-SOFR", "USD-LIBOR-3M", "ESTR", "EURIBOR-3M", "EURIBOR-6M", "EURIBOR-12M", "SONIA", "GBP-LIBOR-6M", "TONA",
        "TIBOR-6M", "SARON", "CHF-LIBOR-6M", "AONIA", "BBSW-3M", "BBSW-6M", "CORRA", "CDOR-3M", "SWESTR", "STIBOR-3M",
        "NOWA", "NIBOR-6M",
    ];

    [Fact]
    public async Task Every_trade_agrees_to_a_cent_on_ten_million_and_a_Bermudan_to_half_a_percent()
    {
        await Desk.Run("import", Path.Combine(Folder, "quotes.csv"), Path.Combine(Folder, "trades.csv"));

        // QuantLib 1.41 is older than two Australian holidays, and both sides must have the same calendar.
        const string SameCalendar = "calendar,holiday,status\nAUD,2026-04-27,withdrawn\nAUD,2027-04-26,withdrawn";
        await Desk.Import(Fixings(), SameCalendar, "setting,value\nsensitivities,none");
        var report = await Desk.Close(Today.ToIso());

        var values = File.ReadAllLines(Path.Combine(Folder, "values.csv")).Select(line => line.Split(','));
        var misses =
            from cells in values
            let quantLib = double.Parse(cells[1], CultureInfo.InvariantCulture)
            let row = report.Row(cells[0], "pv")
            let tolerance = row.Model == "hull_white" ? BermudanTolerance * quantLib : Cent
            where !(Math.Abs((row.Value ?? double.NaN) - quantLib) <= tolerance)
            select Invariant($"{cells[0]}: {row.Value} for {quantLib} {row.Reason}");
        Assert.InRange(values.Count(), 500, 600);
        Assert.Empty(misses);
    }

    /// <summary>The fixings that the generator gave QuantLib: 2% and a basis point for each day of the month.</summary>
    private static string Fixings() => Tables.Quotes(
    [
        .. from rate in Rates
           from daysAgo in Enumerable.Range(1, 460)
           let day = Today.AddDays(-daysAgo)
           where BusinessCalendar.WeekendsOnly.IsBusinessDay(day)
           select Invariant($"{day.ToIso()},fixing_pct,{rate},,{(200 + day.Day) / 100.0}"),
    ]);
}
