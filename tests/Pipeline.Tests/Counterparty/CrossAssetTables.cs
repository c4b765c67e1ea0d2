using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Counterparty;

/// <summary>A market of four currencies with pinned Hull-White models, and trades in the netting set NS.</summary>
internal static class CrossAssetTables
{
    public const string Today = "2025-02-10";

    public const string Parties = "name,currency,own\nUS,USD,true\nCLIENT,USD,";

    public static string Dollars { get; } = Currency("USD", ratePct: 4.2, volatilityBp: 95, meanReversionPct: 3);

    public static string Euros { get; } = Currency("EUR", ratePct: 2.3, volatilityBp: 75, meanReversionPct: 2);

    public static string Pounds { get; } = Currency("GBP", ratePct: 4, volatilityBp: 90, meanReversionPct: 4);

    public static string Pesos { get; } = Currency("MXN", ratePct: 9, volatilityBp: 150, meanReversionPct: 5);

    public static string EuroDollar { get; } = Quotes($"{Today},fx_rate,EURUSD,,1.03", $"{Today},fx_vol_pct,EURUSD,2030-02-12,8");

    public static string Cable { get; } = Quotes($"{Today},fx_rate,GBPUSD,,1.24", $"{Today},fx_vol_pct,GBPUSD,2030-02-12,9");

    public static string EuroCorrelations { get; } =
        Correlations("rates:USD,rates:EUR,60", "rates:USD,fx:EURUSD,-30", "rates:EUR,fx:EURUSD,20");

    /// <summary>Ten million euros bought for dollars in five years.</summary>
    public static string EuroForward { get; } = Forwards("FWD,EURUSD,buy,10000000,EUR,2030-02-12,1.13");

    public static string Spreads(int clientBp = 200) =>
        Quotes($"{Today},cds_spread_bp,CLIENT,5Y,{clientBp}", $"{Today},cds_spread_bp,US,5Y,70");

    public static string Funding(int borrowingBp = 80, int lendingBp = 30) =>
        Quotes($"{Today},borrowing_spread_bp,USD,5Y,{borrowingBp}", $"{Today},lending_spread_bp,USD,5Y,{lendingBp}");

    public static string Set(string currency = "USD", string collateral = "none", string model = "independent") =>
        $"netting_set,counterparty,currency,collateral,model\nNS,CLIENT,{currency},{collateral},{model}";

    public static string Correlations(params string[] rows) => Table("factor_1,factor_2,correlation_pct", rows);

    public static string Forwards(params string[] rows) =>
        InSet("type,id,name,side,notional,currency,maturity,strike", [.. rows.Select(row => $"fx_forward,{row}")]);

    /// <summary>Yearly overnight index swaps from the spot date.</summary>
    public static string OvernightSwaps(params string[] rows) => InSet(
        "id,name,side,notional,currency,maturity,rate_pct,type,floating,start_date,coupons_per_year,day_count,payment_lag_days",
        [.. rows.Select(row => $"{row},swap,ois,2025-02-12,1,act/360,0")]);

    public static string InSet(string header, params string[] rows) =>
        Table($"{header},trade_date,netting_set", [.. rows.Select(row => $"{row},{Today},NS")]);

    private static string Currency(string currency, double ratePct, int volatilityBp, int meanReversionPct) => Quotes(
        FormattableString.Invariant($"{Today},zero_rate_pct,{currency},5Y,{ratePct}"),
        $"{Today},rate_vol_bp,{currency},,{volatilityBp}",
        $"{Today},mean_reversion_pct,{currency},,{meanReversionPct}");
}
