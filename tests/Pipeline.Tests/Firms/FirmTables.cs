using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Structural.FirmValue;
using static System.FormattableString;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Firms;

/// <summary>Firms with a million shares at 30 and debt of 80 a share, under a flat 2%.</summary>
internal static class FirmTables
{
    public const string Yesterday = "2025-02-10";

    public static DateOnly Today { get; } = new(2025, 2, 11);

    public static ZeroCouponDebt Debt { get; } = new(80, 5, 0.02);

    public static string Rates { get; } = Quotes($"{Yesterday},zero_rate_pct,USD,1Y,2", $"{Day},zero_rate_pct,USD,1Y,2");

    public static string Books(string name, string date = "2025-01-30", double debt = 80e6) =>
        Quotes($"{date},total_assets,{name},,100e6", Invariant($"{date},total_debt,{name},,{debt}"));

    public static string Listed(string name, double volatilityPct = 50, string date = Day) => Quotes(
        $"{date},market_cap,{name},,30e6", $"{date},share_price,{name},,30",
        Invariant($"{date},equity_vol_pct,{name},,{volatilityPct}"));

    /// <summary>Closes up to today, as a function of the weekdays before it.</summary>
    public static string History(string name, int days, Func<int, double> price) => Quotes(
    [
        .. from back in Enumerable.Range(0, days)
           let date = BusinessCalendar.WeekendsOnly.AddBusinessDays(Today, -back).ToIso()
           from row in (string[])
               [Invariant($"{date},share_price,{name},,{price(back)}"),
                   Invariant($"{date},market_cap,{name},,{1e6 * price(back)}")]
           select row,
    ]);

    /// <summary>A price about 30 that moves by 2% each day.</summary>
    public static double Zigzag(int back) => 30 * Math.Exp(0.02 * (back % 2));

    public static string Puts(string name, AssetDynamics dynamics, string date, params double[] strikes) => Table(
        "date,kind,name,tenor,value,strike",
        [.. strikes.Zip(
            LeveredFirm.FromEquity(30, Debt, dynamics).EquityPuts(1, strikes),
            (strike, price) => Invariant($"{date},put_price,{name},1Y,{price},{strike}"))]);

    public static Row Row(this Report report, string name, string model, string measure) =>
        report.Rows.Single(row => (row.Id, row.Model, row.Measure) == (name, model, measure));

    public static double Value(this Report report, string name, string model, string measure) =>
        report.Row(name, model, measure).Value ?? throw new InvalidOperationException(report.Row(name, model, measure).Reason);

    public static string[] Models(this Report report, string name) =>
        [.. report.Rows.Where(row => row.Id == name && !row.Official).Select(row => row.Model!).Distinct().Order()];
}
