using RiskPipeline.Calibration.Credit;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>What the structural model reads of a CoCo's issuer: its quotes, and the parameters in its entity row.</summary>
internal sealed class Bank(string name, IInputs inputs)
{
    private const double RateTerm = 5;

    private static readonly Column DividendYield =
        Column.Number("dividend_yield_pct", "a percentage above 0", value => value is > 0 and <= 100);
    private static readonly Column SignalStrength = Column.Positive("asset_signal_strength");
    private static readonly Column Intercept = Column.Number("capital_ratio_intercept");
    private static readonly Column Slope = Column.Positive("capital_ratio_slope");
    private static readonly Column Noise = Column.Percent("capital_ratio_noise_pct");

    private readonly Cells? _row = inputs.Entity(name)?.Cells;

    public static ModelColumns Columns { get; } = new(Entity.Entities, DividendYield, SignalStrength, Intercept, Slope, Noise);

    public CapitalRatioSettings RatioSettings =>
        new() { Intercept = _row?.Number(Intercept), Slope = _row?.Number(Slope), Noise = _row?.Fraction(Noise) };

    public static IEnumerable<string> Issuers(IInputs inputs) =>
        inputs.Read(Trade.All).Where(trade => trade.Type == "coco").Select(trade => trade.Name);

    public FirmQuotes Quotes()
    {
        var (curve, market, accounts) =
            (inputs.Need<CreditCurve>(name), CdsMarket.Of(name, inputs), Accounts.Latest(name, inputs));
        var spreads =
            from quote in market.Quotes
            let schedule = new CdsSchedule(inputs.Date, quote.Maturity, market.Conventions)
            select CdsPoint.FromMarket(
                inputs.Date.YearsUntil(quote.Maturity),
                IsdaCdsPricer.Legs(schedule, curve, market.Rates).ParSpread(schedule, market.Rates));
        return new(
            new(accounts.Assets, accounts.Debt),
            market.Rates.ZeroRate(RateTerm),
            [.. spreads],
            inputs.Required(QuoteKind.MarketCap, name).Value);
    }

    public FirmSettings Settings(FirmQuotes quotes)
    {
        var defaults = new FirmSettings();
        return new()
        {
            LossGivenDefault = 1 - new ReferenceName(name, inputs).Recovery,
            Payout = _row?.Fraction(DividendYield) * quotes.MarketCap / quotes.Book.Assets ?? defaults.Payout,
            SignalStrength = _row?.Number(SignalStrength) ?? defaults.SignalStrength,
        };
    }
}
