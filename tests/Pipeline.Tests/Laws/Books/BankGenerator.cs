namespace RiskPipeline.Pipeline.Tests.Laws.Books;

/// <summary>A random bank, with its history of reports, its CDS curve, a level of rates and CoCos of every kind.</summary>
internal sealed class BankGenerator
{
    public const string Bank = "BANK";

    private readonly Random _random;
    private readonly double _sharePrice;

    public BankGenerator(int seed)
    {
        _random = new(seed);
        _sharePrice = _random.Between(5, 50);
        Today = LastReport.AddDays(_random.OneOf(0, 1, 33, 70));
        var reports = Reports();
        CapitalRatioPct = reports[^1].Value!.Value;

        // Odd seeds have rates near zero or below it.
        var ratePct = seed % 2 == 1 ? _random.Between(-0.8, 0.5) : _random.Between(0.5, 6);
        Book = new(Today)
        {
            Settings = [new("simulation_paths", "256"), new("sensitivities", "parallel")],
            Entities = [new(Bank, "EUR")],
            Quotes = [.. reports, .. Market(ratePct)],
            Trades = Bonds(ratePct),
        };
    }

    public static IReadOnlyList<string> Tenors { get; } = ["6M", "1Y", "3Y", "5Y", "7Y", "10Y"];

    public static DateOnly LastReport { get; } = new(2025, 1, 30);

    public DateOnly Today { get; }

    public Book Book { get; }

    /// <summary>The ratio in the last report.</summary>
    public double CapitalRatioPct { get; }

    /// <summary>A bond with a trigger on the share price. It is not in the book, since it is simulated.</summary>
    public TradeRow MarketTriggered => Bond("MARKET", couponBp: 800, Today.AddMonths(_random.Next(4, 48))) with
    {
        Trigger = "market",
        TriggerRatioPct = null,
        TriggerPrice = Math.Round(0.45 * _sharePrice, 2),
        ResidualPct = 0,
    };

    private List<QuoteRow> Reports()
    {
        var equity = _random.Between(35, 90);
        var ratio = _random.Between(10, 16);
        IEnumerable<QuoteRow> Report(int quartersAgo)
        {
            var date = LastReport.AddMonths(-3 * quartersAgo);
            var growth = _random.Between(0.93, 1.07);
            yield return new(date, "total_assets", Bank, null, 1000);
            yield return new(date, "book_equity", Bank, null, equity * growth);
            yield return new(date, "capital_ratio_pct", Bank, null, ratio * growth * _random.Between(0.97, 1.03));
        }

        return [.. Enumerable.Range(0, _random.Next(2, 9)).Reverse().SelectMany(Report)];
    }

    private List<QuoteRow> Market(double ratePct)
    {
        var spread = _random.Between(30, 350);
        var slope = _random.Between(-0.15, 0.45);
        double[] years = [0.5, 1, 3, 5, 7, 10];
        return
        [
            new(LastReport.AddDays(-1), "share_price", Bank, null, _sharePrice * _random.Between(0.85, 1.15)),
            new(Today, "share_price", Bank, null, _sharePrice),
            new(Today, "market_cap", Bank, null, _random.Between(20, 90)),
            new(Today, "equity_vol_pct", Bank, "1Y", _random.Between(22, 40)),
            new(Today, "zero_rate_pct", "EUR", "5Y", ratePct),
            .. Tenors.Zip(years, (tenor, time) =>
                new QuoteRow(Today, "cds_spread_bp", Bank, tenor, spread * Math.Pow(time / 5, slope))),
        ];
    }

    /// <summary>Bonds that lose by their conversion. The shares that some deliver are worth up to par today.</summary>
    private List<TradeRow> Bonds(double ratePct)
    {
        double SharesPrice() => Math.Round(_sharePrice * _random.Between(1, 1.6), 2);
        Func<TradeRow, TradeRow>[] conversions =
        [
            bond => bond with { ResidualPct = 0 },
            bond => bond with { ResidualPct = 25 },
            bond => bond with { Conversion = "cash", ResidualPct = 25 },
            bond => bond with { Conversion = "write_down_partial", AbsorbingCapitalPct = _random.Between(1, 3) },
            bond => bond with { Conversion = "shares_fixed", ConversionPrice = SharesPrice() },
            bond => bond with { Conversion = "shares_at_trigger", FloorPrice = SharesPrice() },
        ];
        TradeRow Terms(int number)
        {
            var spreadBp = _random.Between(350, 650);
            var end = Today.AddDays(_random.Next(400, 3000));
            var bond = Bond($"C{number}", 100 * ratePct + spreadBp, end) with
            {
                Trigger = _random.OneOf("accounting", "accounting", "asset"),
            };
            return number > 0 && _random.Next(2) == 0 ? bond : bond with
            {
                Maturity = null,
                FirstCallDate = end,
                ResetSpreadBp = spreadBp,
                DistributionThresholdPct = _random.OneOf<double?>(null, 9, 11),
                NonViabilityPct = _random.OneOf<double?>(null, 0, 6),
            };
        }

        return [.. conversions.Select((conversion, number) => conversion(Terms(number)))];
    }

    private TradeRow Bond(string id, double couponBp, DateOnly maturity) => new(id, "coco", Bank, "buy", 1e7, "EUR")
    {
        TradeDate = LastReport.AddDays(-1),
        Maturity = maturity,
        CouponBp = couponBp,
        CouponsPerYear = _random.OneOf(1, 2, 4),
        Trigger = "accounting",
        TriggerRatioPct = _random.OneOf(5.125, 7),
        Conversion = "write_down",
    };
}
