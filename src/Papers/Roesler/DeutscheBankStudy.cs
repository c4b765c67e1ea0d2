using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Papers.Roesler;

/// <summary>
/// Section 5.6: Deutsche Bank's CoCo on 1 December 2014, in EUR trillion. The thesis shows its quotes only in figures, so the
/// rate, the spread and the market cap are ours, chosen to land near its Table 5.4.
/// </summary>
internal static class DeutscheBankStudy
{
    /// <summary>The number of shares in trillions, so that the market cap over it is a price in EUR.</summary>
    private const double Shares = 1.379e-3;

    private const double TriggerRatio = 0.05125;
    private const double CdsYears = 5;
    private const int MonthsPerQuarter = 3;
    private const int MonthsSinceFirstReport = 10;

    /// <summary>Below this probability of conversion, too few paths convert to estimate a mean at conversion.</summary>
    private const double MinimumConversionProbability = 0.01;

    private const string Assumed =
        "The quotes are not printed. Ours are a rate of 0.3%, 73 bp and a market cap of EUR 35 billion.";
    private const string Infeasible =
        "Equity is concave, so only a point mass meets stage two's conditions, and the basis is not printed. "
        + "Penalties stand in.";

    private static readonly DateOnly Today = new(2014, 12, 1);
    private static readonly BondTerms Terms = new(new(2014, 4, 30), new(2022, 4, 30), 0.06, CouponsPerYear: 1);
    private static readonly FirmSettings Settings = new() { LossGivenDefault = 0.5 };
    private static readonly FirmQuotes Quotes =
        new(new(1.709, 1.6426), Rate: 0.003, [new(CdsYears, Spread: 0.0073)], MarketCap: 0.035);

    private static readonly QuarterlyReport[] Reports =
    [
        new("4Q2013", 1.611, 1.5563, 0.097, -3.3827m, -2.3330m),
        new("1Q2014", 1.637, 1.5812, 0.095, -3.3788m, -2.3539m),
        new("2Q2014", 1.665, 1.6003, 0.115, -3.2478m, -2.1628m),
        new("3Q2014", 1.709, 1.6426, 0.115, -3.2480m, -2.1628m),
    ];

    private static readonly CapitalRatioModel Regression =
        CapitalRatioFit.LeastSquares(Reports.Select(ToCapitalReport)).Model;

    /// <summary>The CoCo as it was issued, with an accounting trigger and a full write-down.</summary>
    private static CoCo Issued => new(Terms, new AccountingTrigger(TriggerRatio), new WriteDown(0));

    /// <summary>Table 5.2: the regression ln(capital ratio) = c + d × ln((V − K) / V), for assets V and debt K.</summary>
    public static IEnumerable<Entry> RegressionTable()
    {
        const string Swapped = "The caption swaps c and d.";
        foreach (var (quarter, assets, debt, ratio, logEquity, logRatio) in Reports)
        {
            yield return new($"{quarter} ln((V - K)/V)", Math.Log(1 - debt / assets)) { Published = logEquity };
            yield return new($"{quarter} ln CT1R", Math.Log(ratio)) { Published = logRatio };
        }

        yield return new("intercept c", Regression.Intercept) { Published = 1.3563m, Cause = Swapped };
        yield return new("slope d", Regression.Slope) { Published = 2.2420m, Cause = Swapped };
    }

    /// <summary>Table 5.4: the results of both stages of the calibration.</summary>
    public static IEnumerable<Entry> CalibrationTable()
    {
        var bank = ThesisCalibration.StageOne(Quotes, Settings);
        var stageTwo = ThesisCalibration.StageTwo(bank, Quotes, Settings);
        return
        [
            new("V", bank.Firm.Barrier * bank.Mean(Math.Exp)) { Published = 0.0473m, Cause = Assumed },
            new("K", bank.Firm.Barrier) { Published = 0.0455m, Cause = Assumed },
            new("volatility", bank.Firm.Volatility) { Published = 0.0121m, Cause = Assumed },
            new("weight 7", stageTwo.Weights[6]) { Published = 0.86m, Cause = Infeasible },
            new("weight 8", stageTwo.Weights[7]) { Published = 0.14m, Cause = Infeasible },
            new("stage two's relative error in equity", stageTwo.EquityError),
            new("stage two's relative error in the mean of V", stageTwo.MeanAssetsError),
            new("stage two's relative error in the spread", stageTwo.WorstSpreadError),
        ];
    }

    /// <summary>
    /// A measure of the CoCo as each of six inputs varies. The bank is recalibrated when a quote changes, but not when a model
    /// parameter does.
    /// </summary>
    public static IEnumerable<Entry> Sensitivities(Conversion conversion, Func<CoCoValue, double> measure)
    {
        var coco = Issued with { Conversion = conversion };
        var market = Market(Quotes);
        var firm = market.Bank.Firm;
        var reporting = market.Reporting!;
        IEnumerable<Entry> Curve(string label, double[] inputs, Func<double, CoCoValue> valueAt) =>
            inputs.Select(input => new Entry(label, measure(valueAt(input))) { X = input });
        CoCoValue Recalibrated(FirmQuotes quotes) => CoCoPricer.Value(coco, Market(quotes));
        CoCoValue AtVolatility(double volatility) =>
            CoCoPricer.Value(coco, market with { Bank = new(firm.WithVolatility(volatility), market.Bank.Distribution) });
        CoCoValue AtThreshold(double ratio) => CoCoPricer.Value(coco with { Trigger = new AccountingTrigger(ratio) }, market);
        CoCoValue AtNoise(double noise)
        {
            var model = new CapitalRatioModel(Regression.Intercept, Regression.Slope, noise);
            return CoCoPricer.Value(coco, market with { Reporting = reporting with { Model = model } });
        }

        return
        [
            .. Curve("rate", [0.001, 0.003, 0.01, 0.015, 0.02, 0.04], rate => Recalibrated(Quotes with { Rate = rate })),
            .. Curve(
                "spread", [0.005, 0.0073, 0.012, 0.02], spread => Recalibrated(Quotes with { Cds = [new(CdsYears, spread)] })),
            .. Curve("share price", [15, 25, 35], price => Recalibrated(Quotes with { MarketCap = price * Shares })),
            .. Curve("volatility", [0.008, 0.012, 0.02, 0.03], AtVolatility),
            .. Curve("threshold", [0.03, TriggerRatio, 0.07, 0.09], AtThreshold),
            .. Curve("report noise", [0, 0.01, 0.05, 0.1], AtNoise),
        ];
    }

    /// <summary>The same bond with a trigger on the share price, valued at each input.</summary>
    /// <param name="scenario">Maps an input to the trigger, as a fraction of the share price, and the signal strength.</param>
    public static IEnumerable<Entry> MarketTrigger(double[] inputs, Func<double, (double Fraction, double Strength)> scenario) =>
        from input in inputs
        from entry in MarketTriggerEntries(scenario(input).Fraction, scenario(input).Strength)
        orderby entry.Label
        select entry with { X = input };

    private static Entry[] MarketTriggerEntries(double fraction, double signalStrength)
    {
        var market = Market(Quotes) with { Simulation = new(signalStrength) };
        var coco = Issued with { Trigger = new MarketTrigger(fraction * Quotes.MarketCap / Shares) };
        var value = CoCoPricer.Value(coco, market);
        return
        [
            new("price", value.DirtyPrice) { StdError = value.StdError },
            new("conversion first", value.ConversionProbability),
            new("default first", value.DefaultFirstProbability),
            value.ConversionProbability > MinimumConversionProbability
                ? new("V/K at conversion", value.AssetsAtConversion)
                : new Entry("V/K at conversion", null) { Cause = "Too few paths convert to give a mean." },
        ];
    }

    private static CapitalReport ToCapitalReport(QuarterlyReport report, int index) =>
        new(Today.AddMonths(MonthsPerQuarter * index - MonthsSinceFirstReport), new(report.Assets, report.Debt), report.Ratio);

    /// <summary>The market calibrated to the quotes. As in the thesis, future reports are counted from today.</summary>
    private static CoCoMarket Market(FirmQuotes quotes) =>
        new(ThesisCalibration.StageOne(quotes, Settings), DiscountCurve.Flat(Today, quotes.Rate))
        {
            Reporting = new(Regression, Today, Reports[^1].Ratio),
            SharePrice = quotes.MarketCap / Shares,
        };

    /// <summary>A row of Table 5.2: the balance sheet, the core tier 1 ratio and the two logs that are printed.</summary>
    private sealed record QuarterlyReport(
        string Quarter, double Assets, double Debt, double Ratio, decimal LogEquity, decimal LogRatio);
}
