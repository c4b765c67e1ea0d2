using System.Text.Json;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Reference.Tests.Harness;

namespace RiskPipeline.Reference.Tests.CoCos;

internal sealed class AccountingCoCoKind() : NamedValueEvaluator("accounting-coco")
{
    protected override NamedFormulas Formulas(JsonElement inputs)
    {
        var (ratio, flows) = (inputs.GetProperty("ct1r"), inputs.Flows("flows"));
        var model = new CapitalRatioModel(ratio.Number("c"), ratio.Number("d"), ratio.Number("sdKappa"));
        var reports = new FutureReports(model, ratio.Number("threshold"), inputs.Numbers("reportTimes"));
        var outlook = new AccountingOutlook(inputs.Bank(), reports, flows.Max(flow => flow.Time));
        var legs = new CoCoLegs(outlook, flows);
        return new()
        {
            ["price, full write-down"] = _ => legs.WrittenDownTo(0),
            ["price, write-down to omega"] = _ => legs.WrittenDownTo(inputs.Number("omega")),
            ["price, shares at a fixed ratio"] = _ => legs.ConvertedInto(inputs.Number("equityFraction")),
            ["price, shares at the price on conversion"] = _ => legs.PaidOffAt(1),
            ["price, no trigger"] = _ => legs.Straight,
            [@"Q\(conversion first\)"] = _ => outlook.ConversionProbability,
            [@"Q\(default first\)"] = _ => outlook.DefaultFirstProbability,
        };
    }
}

internal sealed class CapitalRatioRegressionKind() : NamedValueEvaluator("ct1r-regression")
{
    protected override NamedFormulas Formulas(JsonElement inputs)
    {
        var quarters = inputs.Items("quarters").Select(quarter => quarter.ToString()).ToList();
        var (assets, equity, ratios) = (inputs.Numbers("V"), inputs.Numbers("VminusK"), inputs.Numbers("ct1r"));

        // The quarters are labels, and only their order matters to the regression.
        CapitalReport[] reports =
            [.. assets.Select((v, i) => new CapitalReport(DateOnly.FromDayNumber(i), new(v, v - equity[i]), ratios[i]))];
        var fit = CapitalRatioFit.Calibrate(reports, new() { Window = reports.Length });
        CapitalReport Report(NameParts name) => reports[quarters.IndexOf(name.Text(0))];
        return new()
        {
            [@"\(V-K\)/V (.+)"] = name => Report(name).Book.EquityRatio(),
            [@"ln\(\(V-K\)/V\) (.+)"] = name => Math.Log(Report(name).Book.EquityRatio()),
            ["ln CT1R (.+)"] = name => Math.Log(Report(name).CapitalRatio),
            [@"c \(intercept\)|intercept against the printed d"] = _ => fit.Model.Intercept,
            [@"d \(slope\)|slope against the printed c"] = _ => fit.Model.Slope,
            ["residual sd, divisor n-2"] = _ => fit.ResidualDeviation ?? double.NaN,
            ["K_ass/K at threshold #"] = name => Math.Exp(fit.Model.TriggerDistance(name.Number(0))),
        };
    }
}
