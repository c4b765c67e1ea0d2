using RiskPipeline.Quant.Dates;
using static System.FormattableString;

namespace RiskPipeline.Load;

/// <summary>A generated book of a desk's size, which is the same on every run.</summary>
/// <param name="namesInASet">How many reference names each netting set trades.</param>
/// <param name="scale">Multiplies the numbers of names, trades and netting sets.</param>
/// <param name="hasRateTrades">Whether it has swaps, swaptions and caps. If not, CDS take their place.</param>
/// <param name="nettingSets">The number of netting sets at a scale of 1.</param>
internal sealed class DeskBook(
    int namesInASet, double scale = 1, bool hasRateTrades = true, int nettingSets = DeskBook.NettingSets)
{
    public const int Names = 500;
    public const string Yesterday = "2025-02-10";
    public const string Today = "2025-02-11";
    public const string QuoteHeader = "date,kind,name,tenor,value,attach_pct,detach_pct";

    private const int NettingSets = 50;
    private const string IndexMaturity = "2029-12-20";

    private static readonly int[] Years = [1, 2, 3, 4, 5, 7, 10, 15];
    private static readonly (int Attach, int Detach, int Correlation)[] Tranches = [(0, 3, 45), (3, 7, 55), (7, 15, 66)];

    private static readonly string[] Csas =
        ["none,,,", "threshold,5000000,5000000,250000", "threshold,0,0,100000", "market_value,,,", "none,,,"];

    // The five-year spreads are log-uniform from 30 to 240 bp.
    private readonly double[] _fiveYearSpreads =
        [.. Enumerable.Range(0, (int)(scale * Names)).Select(name => 30 * Math.Pow(8, GoldenRatioSequence(name)))];

    private readonly Random _random = new(1);

    private int NameCount => _fiveYearSpreads.Length;

    private int SetCount => Scaled(nettingSets);

    private int Trades => Scaled(10_000);

    private int Swaps => hasRateTrades ? Scaled(2_000) : 0;

    private int Swaptions => hasRateTrades ? Scaled(200) : 0;

    private int Caps => hasRateTrades ? Scaled(100) : 0;

    private int Banks => Scaled(10);

    private int CoCos => 2 * Banks;

    private int Indices => Scaled(4);

    private int Members => NameCount / Indices;

    /// <summary>Name 0 is us, and the next 50 are the counterparties, of which the first 10 also issue CoCos.</summary>
    public static string Name(int name) => Invariant($"N{name:000}");

    /// <summary>A name that is neither us nor a counterparty.</summary>
    public static int ReferenceName(Random random) => random.Next(NettingSets + 1, Names);

    public static string RateQuote(string date, int years, double shift = 0) =>
        Invariant($"{date},ois_rate_pct,USD,{years}Y,{4.1 - 0.02 * years + shift:0.####},,");

    public string[] Tables() =>
    [
        Table("name,currency,own", NameCount, name => $"{Name(name)},USD,{(name == 0 ? "true" : "")}"),
        Table("index,name", NameCount, name => $"IX{name / Members},{Name(name)}"),
        Table(
            "netting_set,counterparty,currency,collateral,threshold_counterparty,threshold_own,minimum_transfer",
            SetCount,
            set => $"NS{set:00},{Name(set + 1)},USD,{Csas[set % Csas.Length]}"),
        Tests.Support.Tables.TradesWith("attach_pct,detach_pct", [.. Enumerable.Range(0, Indices).SelectMany(IndexTrades)]),
        Tests.Support.Tables.TradesWith(
            "coupons_per_year,trigger,trigger_ratio_pct,conversion,residual_pct", [.. Enumerable.Range(0, CoCos).Select(CoCo)]),
        Tests.Support.Tables.TradesWith(
            "netting_set", [.. SingleNames(Trades - Swaps - Swaptions - Caps - CoCos - Indices * (1 + Tranches.Length))]),
        Table(
            "id,type,name,side,notional,currency,trade_date,maturity,floating,rate_pct,netting_set,option_type,expiry",
            Swaps + Swaptions + Caps,
            RateTrade),
        Quotes(Enumerable.Range(1, Banks).SelectMany(FinancialReports)),
    ];

    /// <summary>The first day quotes base correlations, so that its close gives tranche spreads that match them.</summary>
    public string OpeningQuotes() => Quotes(Market(Yesterday).Concat(
        from index in Enumerable.Range(0, Indices)
        from tranche in Tranches
        select $"{Yesterday},base_correlation_pct,IX{index},{IndexMaturity},{tranche.Correlation},0,{tranche.Detach}"));

    /// <summary>The spreads and rates of some weekdays before the opening.</summary>
    public string History(int weekdays) => Quotes(Enumerable.Range(1, weekdays).Reverse()
        .Select(back => BusinessCalendar.WeekendsOnly.AddBusinessDays(DateOnly.ParseExact(Yesterday, "O"), -back))
        .SelectMany(day => Market(day.ToIso())));

    public string TodaysQuotes(Report yesterday) => Quotes(Market(Today).Concat(
        from index in Enumerable.Range(0, Indices)
        from tranche in Tranches
        let spread = yesterday[$"IX{index}-{tranche.Attach}", "par_spread_bp"]
        let strikes = $"{tranche.Attach},{tranche.Detach}"
        select Invariant($"{Today},tranche_spread_bp,IX{index},{IndexMaturity},{spread:0.##},{strikes}")));

    /// <summary>A quote for one tenor of a name, within 1% of its opening spread.</summary>
    public string Tick(int name, Random random) =>
        CdsQuote(Today, name, Years[random.Next(Years.Length)], 0.99 + 0.02 * random.NextDouble());

    public static string Quotes(IEnumerable<string> rows) => Tests.Support.Tables.Table(QuoteHeader, [.. rows]);

    private int Scaled(int count) => (int)Math.Ceiling(scale * count);

    private static string Table(string header, int count, Func<int, string> row) =>
        Tests.Support.Tables.Table(header, [.. Enumerable.Range(0, count).Select(row)]);

    // A low-discrepancy sequence, which covers the range from 0 to 1 evenly within any run of names.
    private static double GoldenRatioSequence(int name) => name * 0.6180339887 % 1;

    private static IEnumerable<string> IndexTrades(int index) => Tranches
        .Select(tranche => $"IX{index}-{tranche.Attach},tranche,IX{index},sell,10000000,USD,2024-10-01,{IndexMaturity},100,"
            + $"{tranche.Attach},{tranche.Detach}")
        .Append($"IX{index},index_cds,IX{index},buy,100000000,USD,2024-10-01,{IndexMaturity},100,,");

    private string CoCo(int number) =>
        $"COCO{number:00},coco,{Name(1 + number % Banks)},buy,5000000,USD,2024-06-03,{2030 + number / Banks}-06-03,700,"
        + $"2,{(number < Banks ? "accounting" : "asset")},5.125,write_down,0";

    private static IEnumerable<string> FinancialReports(int bank) =>
        from quarter in Enumerable.Range(0, 8)
        let date = new DateOnly(2023, 4, 28).AddMonths(3 * quarter)
        let equity = 60 + 2 * quarter + quarter % 3
        from figure in new[] { ("total_assets", 1e12), ("book_equity", equity * 1e9), ("capital_ratio_pct", 11 + 0.3 * quarter) }
        select Invariant($"{date:O},{figure.Item1},{Name(bank)},,{figure.Item2},,");

    private IEnumerable<string> SingleNames(int count)
    {
        var names = Enumerable.InfiniteSequence(0, 0).Select(_ => _random.Next(SetCount + 1, NameCount));
        var traded = Enumerable.Range(0, SetCount).Select(_ => names.Distinct().Take(namesInASet).ToArray()).ToArray();
        return
            from trade in Enumerable.Range(0, count)
            let set = trade % SetCount
            let name = Name(traded[set][trade / SetCount % namesInASet])
            let maturity = new DateOnly(2025, 12, 20).AddMonths(6 * _random.Next(13))
            let side = _random.Next(2) == 0 ? "buy" : "sell"
            let notional = 1_000_000 * _random.Next(1, 26)
            select Invariant($"T{trade:0000},cds,{name},{side},{notional},USD,2024-10-01,{maturity:O},100,NS{set:00}");
    }

    // Rate trades start after today, so they need no fixings. Their maturities are spread over the days of twelve years.
    private string RateTrade(int number)
    {
        var maturity = new DateOnly(2028, 2, 14).AddDays(_random.Next(12 * 365));
        var side = _random.Next(2);
        var terms = Invariant($"{1_000_000 * _random.Next(1, 51)},USD,{Yesterday},{maturity:O}");
        var strike = Invariant($"{3.5 + _random.NextDouble():0.###},NS{number % SetCount:00}");
        var optionSide = side == 0 ? "buy" : "sell";
        var expiry = new DateOnly(2025, 8, 11).AddDays(_random.Next(2 * 365));
        return number switch
        {
            _ when number < Swaps =>
                $"R{number:0000},swap,USD-SOFR,{(side == 0 ? "pay_fixed" : "receive_fixed")},{terms},ois,{strike},,",
            _ when number < Swaps + Swaptions =>
                Invariant($"R{number},swaption,USD-SOFR,{optionSide},{terms},ois,{strike},payer,{expiry:O}"),
            _ => $"R{number},cap,USD-3M,{optionSide},{terms},3M,{strike},,",
        };
    }

    private IEnumerable<string> Market(string date) =>
    [
        .. Years.Select(years => RateQuote(date, years)),
        .. Years.Select(years => Invariant($"{date},swap_rate_pct,USD,{years}Y,{4.3 - 0.02 * years:0.##},,")),
        .. Years.Take(3).Select(years => $"{date},swaption_normal_vol_bp,USD-5Y,{years}Y,{103 - 3 * years},,"),
        $"{date},cap_normal_vol_bp,USD,10Y,98,,",
        .. from name in Enumerable.Range(0, NameCount) from years in Years select CdsQuote(date, name, years, 1),
        .. Enumerable.Range(1, Banks).Select(bank => $"{date},market_cap,{Name(bank)},,60000000000,,"),
        .. _fiveYearSpreads.Chunk(Members).Select((members, index) =>
            Invariant($"{date},index_spread_bp,IX{index},{IndexMaturity},{0.97 * members.Average():0.##},,")),
    ];

    private string CdsQuote(string date, int name, int years, double move) => Invariant(
        $"{date},cds_spread_bp,{Name(name)},{years}Y,{move * _fiveYearSpreads[name] * Math.Pow(years / 5.0, 0.35):0.###},,");
}
