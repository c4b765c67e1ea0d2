using System.Text.Json;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Reference.Tests.Harness;

namespace RiskPipeline.Reference.Tests.CoCos;

internal sealed class FirmSecuritiesKind() : NamedValueEvaluator("firm-securities")
{
    protected override NamedFormulas Formulas(JsonElement inputs)
    {
        var bank = inputs.Bank();
        return new()
        {
            ["alpha"] = _ => bank.Firm.DefaultExponent(),
            ["equity"] = _ => bank.Equity,
            ["survival probability #y"] = name => bank.Survival(name.Number(0)),
            ["payment at default #y"] = name => bank.PaymentAtDefault(name.Number(0)),
            ["CDS spread #y"] = name => bank.CdsSpread(name.Number(0), inputs.Number("lgd")),
            ["bond, zero recovery"] = _ => inputs.Flows("bondFlows")
                .Sum(flow => flow.Amount * Math.Exp(-bank.Firm.Rate * flow.Time) * bank.Survival(flow.Time)),
            ["default intensity"] = _ => bank.DefaultIntensity,
        };
    }
}

internal sealed class FirmCalibrationKind() : NamedValueEvaluator("firm-calibration")
{
    protected override NamedFormulas Formulas(JsonElement inputs)
    {
        // The cases define the CDS tick as the exact tilt, however far it moves the law.
        var settings = new FirmSettings
        {
            LossGivenDefault = inputs.Number("lgd"),
            Payout = inputs.Number("q"),
            Width = inputs.Number("priorWidth"),
            TiltReach = 1e6,
        };
        var book = new BalanceSheet(inputs.Number("meanVoverK"), 1);
        var quotes = new FirmQuotes(book, inputs.Number("r"), [new(5, inputs.Number("spread5y"))], inputs.Number("marketCap"));
        var start = StartOfDayFit.Calibrate(quotes, settings);
        ShareTilt ShareTick() => ShareTilt.Calibrate(start, inputs.Number("newMarketCap"));
        TickFit CdsTick() => TickFit.Calibrate(
            start, quotes with { Cds = [.. inputs.Rows("newCurve").Select(row => new CdsPoint(row[0], row[1]))] });
        NoisyFirm After(NameParts name) => name.Text(0) switch
        {
            "start" => start.Model(),
            "equity tick" => ShareTick().Model(),
            _ => CdsTick().Model(),
        };

        const string Stage = "(start|equity tick|CDS tick): ";
        return new()
        {
            ["start: prior m"] = _ => start.Law.Centre,
            ["equity tick: tilt k"] = _ => ShareTick().Strength,
            [Stage + "sigma"] = name => After(name).Firm.Volatility,
            [Stage + "K"] = name => After(name).Firm.Barrier,
            [Stage + "CDS spread #y"] = name => After(name).CdsSpread(name.Number(1), settings.LossGivenDefault),
            [Stage + "mean of x"] = name => After(name).Mean(x => x),
            [Stage + "sd of x"] = name => Deviation(After(name)),
        };
    }

    private static double Deviation(NoisyFirm firm) => Math.Sqrt(firm.Mean(x => x * x) - Math.Pow(firm.Mean(x => x), 2));
}
