using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>A bank's inputs to the noisy-assets structural model: its quotes, and the parameters in its entity row.</summary>
internal sealed class Bank(string name, IInputs inputs)
{
    public const string Model = "noisy_assets";

    private static readonly FirmSettings Defaults = new();
    private static readonly Column ShareElasticity =
        Column.Number("share_elasticity", "a number from 0 to 1", value => value is >= 0 and <= 1);
    private static readonly Column SignalStrength = Column.Positive("asset_signal_strength");
    private static readonly Column Intercept = Column.Number("capital_ratio_intercept");
    private static readonly Column Slope = Column.Positive("capital_ratio_slope");
    private static readonly Column Noise = Column.Percent("capital_ratio_noise_pct");

    private readonly Cells? _row = inputs.Entity(name)?.Cells;

    public static ModelColumns Columns { get; } = new(
        Entity.Entities, Dividends.YieldColumn, SignalStrength, ShareElasticity, Intercept, Slope, Noise, Accounts.ReportDates);

    /// <summary>The dividend yield in the entity row, as a fraction, or null if none is given.</summary>
    public double? Yield => _row?.Fraction(Dividends.YieldColumn);

    public bool HasSignalStrength => _row?.Has(SignalStrength) == true;

    /// <summary>The model's settings, with a default for each that the entity row leaves blank.</summary>
    public FirmSettings Settings => new()
    {
        LossGivenDefault = 1 - new ReferenceName(name, inputs).Recovery,
        SignalStrength = _row?.Number(SignalStrength) ?? Defaults.SignalStrength,
        ShareElasticity = _row?.Number(ShareElasticity) ?? Defaults.ShareElasticity,
    };

    /// <summary>The coefficients of the capital-ratio regression that the entity row fixes. The others are fitted.</summary>
    public CapitalRatioSettings RatioSettings =>
        new() { Intercept = _row?.Number(Intercept), Slope = _row?.Number(Slope), Noise = _row?.Fraction(Noise) };

    /// <summary>
    /// The names whose CoCos or equity options are valued in this model. A CoCo's bank that has no balance sheet is left out,
    /// since the bond may do without this model, and says what is missing if it cannot.
    /// </summary>
    public static IEnumerable<string> Issuers(IInputs inputs) =>
        NamesOf("equity_option", inputs).Concat(CoCoIssuers(inputs));

    public static IEnumerable<string> CoCoIssuers(IInputs inputs) =>
        NamesOf("coco", inputs).Where(issuer => Accounts.HasBalanceSheet(issuer, inputs));

    /// <summary>The dividends of a year over the assets: dividend yield * market cap / assets, if that is positive.</summary>
    public double Payout(double marketCap)
    {
        var payout = Yield * marketCap / Accounts.Latest(name, inputs).Assets;
        return payout > 0 ? payout.Value : Defaults.Payout;
    }

    /// <summary>The names of the trades of a type that name this model, or name none and so take it by default.</summary>
    private static IEnumerable<string> NamesOf(string type, IInputs inputs) => inputs.Read(Trade.All)
        .Where(trade => trade.Type == type && Names.Match(trade.Cells.Text(Trade.ModelColumn) ?? Model, Model))
        .Select(trade => trade.Name)
        .Distinct(Names.Comparer);
}
