using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.CoCos;

/// <summary>A bank with 6% equity, shares at 20, and a capital ratio of twice its equity.</summary>
internal static class BankTables
{
    public const string NextDay = "2025-02-12";
    public const string ThirdDay = "2025-02-13";

    public static string Bank { get; } = Entity();

    public static string Accounts { get; } = Reported("2025-01-30", equity: 60);

    public static string Prices { get; } = Quotes([.. Market("2025-02-10"), .. Market(Day)]);

    public static string Entity(string columns = "", string cells = "") =>
        Table($"name,currency,capital_ratio_intercept,capital_ratio_slope{columns}", $"BANK,USD,0.693147,1{cells}");

    public static string Reported(string date, double equity) => Quotes(
        $"{date},total_assets,BANK,,1000", $"{date},book_equity,BANK,,{equity}", $"{date},capital_ratio_pct,BANK,,{equity / 5}");

    public static string[] Market(string date, double spread = 100, double share = 20) =>
    [
        $"{date},zero_rate_pct,USD,1Y,1", $"{date},cds_spread_bp,BANK,5Y,{spread}",
        $"{date},share_price,BANK,,{share}", $"{date},market_cap,BANK,,{2.5 * share}",
    ];

    /// <summary>A million at 8%, paid each 20 March.</summary>
    /// <param name="terms">Further cells, each as column=value.</param>
    public static string CoCo(string id, string terms, string maturity = "2030-03-20")
    {
        var cells = $"coupons_per_year=1 {terms}".Split(' ').Select(cell => cell.Split('=')).ToList();
        return TradesWith(
            string.Join(',', cells.Select(cell => cell[0])),
            $"{id},coco,BANK,buy,1000000,USD,2024-10-01,{maturity},800,{string.Join(',', cells.Select(cell => cell[1]))}");
    }
}
