using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Tranches;

/// <summary>An index IX of twenty names, N1 to N20, and tables for its tranches.</summary>
internal static class Correlation
{
    public const string Maturity = "2027-12-20";

    public static string Names { get; } = Quotes(
        [$"{Day},zero_rate_pct,USD,1Y,3", .. Enumerable.Range(1, 20).Select(i => $"{Day},cds_spread_bp,N{i},5Y,{60 + 10 * i}")]);

    public static string Prices { get; } =
        TrancheQuotes("tranche_upfront_pct,24,500,0,5", "tranche_upfront_pct,0.5,500,5,10", "tranche_spread_bp,210,,10,20");

    public static string Skew { get; } =
        TrancheQuotes("base_correlation_pct,30,,0,5", "base_correlation_pct,38,,5,10", "base_correlation_pct,50,,10,20");

    public static string Index(string compareModels = "false") =>
        Table("index,name,compare_models", [.. Enumerable.Range(1, 20).Select(i => $"IX,N{i},{compareModels}")]);

    /// <param name="rows">Kind, value, coupon and strikes.</param>
    public static string TrancheQuotes(params string[] rows) =>
        Table(
            "date,name,tenor,kind,value,coupon_bp,attach_pct,detach_pct", [.. rows.Select(row => $"{Day},IX,{Maturity},{row}")]);

    public static string Book(params string[] trades) => TradesWith("attach_pct,detach_pct,model", trades);

    /// <summary>Protection sold on 10 million.</summary>
    public static string Tranche(string id, int attach, int detach, int coupon = 500, string model = "", string pool = "IX") =>
        $"{id},tranche,{pool},sell,10000000,USD,2024-10-01,{Maturity},{coupon},{attach},{detach},{model}";

    public static string IndexCds(string id, int coupon) =>
        $"{id},index_cds,IX,sell,10000000,USD,2024-10-01,{Maturity},{coupon},,,";

    public static List<Row> Of(this Report report, string id, string measure) =>
        [.. report.Rows.Where(row => row.Id == id && row.Measure == measure)];
}
