using System.Text.Json;
using RiskPipeline.Papers.Roesler;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Reference.Tests.Harness;

namespace RiskPipeline.Reference.Tests.CoCos;

/// <summary>Evaluates the reference cases of the kind <c>accounting-coco</c>.</summary>
internal sealed class AccountingCoCoKind() : NamedValueEvaluator("accounting-coco")
{
    protected override NamedFormulas Formulas(JsonElement inputs)
    {
        var flows = inputs.Flows("flows");
        var outlook = new AccountingOutlook(inputs.Bank(), inputs.Reports(), flows.Max(flow => flow.Time));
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

/// <summary>Evaluates the reference cases of the kind <c>ct1r-regression</c>.</summary>
internal sealed class CapitalRatioRegressionKind() : NamedValueEvaluator("ct1r-regression")
{
    protected override NamedFormulas Formulas(JsonElement inputs)
    {
        var quarters = inputs.Items("quarters").Select(quarter => quarter.ToString()).ToList();
        var assets = inputs.Numbers("V");
        var equity = inputs.Numbers("VminusK");
        var ratios = inputs.Numbers("ct1r");

        // The quarters are labels, and only their order matters to the regression.
        CapitalReport[] reports =
            [.. assets.Select((v, i) => new CapitalReport(DateOnly.FromDayNumber(i), new(v, v - equity[i]), ratios[i]))];
        var fit = CapitalRatioFit.LeastSquares(reports);
        CapitalReport Report(NameParts name) => reports[quarters.IndexOf(name.Text(0))];
        return new()
        {
            [@"\(V-K\)/V (.+)"] = name => Report(name).Book.EquityRatio(),
            [@"ln\(\(V-K\)/V\) (.+)"] = name => Math.Log(Report(name).Book.EquityRatio()),
            ["ln CT1R (.+)"] = name => Math.Log(Report(name).CapitalRatio),
            [@"c \(intercept\)|intercept against the printed d"] = _ => fit.Model.Intercept,
            [@"d \(slope\)|slope against the printed c"] = _ => fit.Model.Slope,
            ["residual sd, divisor n-2"] = _ => fit.ResidualStdDev ?? double.NaN,
            ["K_ass/K at threshold #"] = name => Math.Exp(fit.Model.TriggerDistance(name.Number(0))),
        };
    }
}

/// <summary>Evaluates the reference cases of the kind <c>market-coco</c>.</summary>
internal sealed class MarketCoCoKind() : NamedValueEvaluator("market-coco")
{
    protected override NamedFormulas Formulas(JsonElement inputs)
    {
        var bank = inputs.Bank();
        var flows = inputs.Flows("flows");
        var cash = inputs.Number("cash");
        var trigger = Math.Log(inputs.Number("triggerK") / bank.Firm.Barrier);
        var maturity = flows[^1].Time;
        var asset = AssetOutlook.Unconditional(bank, trigger, maturity);
        var market = MarketOutlook.Simulate(bank, bank.Firm.Equity(trigger), maturity, new(inputs.Number("c")) { Paths = 8192 });
        double Price(Func<CoCoLegs, double> price) => market.Average(outlook => price(new(outlook, flows)));
        return new()
        {
            ["share barrier"] = _ => bank.Firm.Equity(trigger),
            [@"Q\(tau<T\)"] = _ => 1 - bank.Survival(maturity),
            ["asset trigger: price, cash"] = _ => new CoCoLegs(asset, flows).PaidOffAt(cash),
            [@"asset trigger: Q\(conversion\)"] = _ => asset.ConversionProbability,
            ["market trigger: price, cash paid also at default"] = _ => Price(legs => legs.PaidOffAt(cash, alsoAtDefault: true)),
            [@"market trigger: Q\(conversion or default\)"] = _ => market.Average(outlook => 1 - outlook.Unconverted(maturity)),
            [@"market trigger: Q\(default first\)"] = _ => market.Average(outlook => outlook.DefaultFirstProbability),
            ["market trigger: price, full write-down"] = _ => Price(legs => legs.WrittenDownTo(0)),
            ["market trigger: price, write-down to omega"] = _ => Price(legs => legs.WrittenDownTo(inputs.Number("omega"))),
            ["market trigger: price, shares"] = _ => Price(legs => legs.ConvertedInto(inputs.Number("equityFraction"))),
        };
    }
}

/// <summary>Evaluates the reference cases of the kind <c>coco-sensitivities</c>.</summary>
internal sealed class CoCoSensitivitiesKind() : NamedValueEvaluator("coco-sensitivities")
{
    protected override NamedFormulas Formulas(JsonElement inputs)
    {
        NoisyFirm Refit(NameParts name)
        {
            double Quote(string key) => key == name.Text(0) ? name.Number(1) : inputs.GetProperty("base").Number(key);
            var book = new BalanceSheet(inputs.Number("Vinit"), inputs.Number("Kinit"));
            return ThesisCalibration.StageOne(
                new(book, Quote("r"), [new(inputs.Number("cdsTenor"), Quote("spread"))], Quote("marketCap")),
                new() { LossGivenDefault = inputs.Number("lgd"), Payout = inputs.Number("q") });
        }

        var flows = inputs.Flows("flows");
        return new()
        {
            [@"(\w+)=#: sigma"] = name => Refit(name).Firm.Volatility,
            [@"(\w+)=#: K"] = name => Refit(name).Firm.Barrier,
            [@"(\w+)=#: price, full write-down"] = name =>
                new CoCoLegs(new AccountingOutlook(Refit(name), inputs.Reports(), flows[^1].Time), flows).WrittenDownTo(0),
        };
    }
}
