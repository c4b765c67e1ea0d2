using RiskPipeline.Calibration.Credit;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>
/// Reports a bank's leverage, asset volatility and default risk in the structural model, and the model's CDS spreads beside the
/// quoted ones.
/// </summary>
internal sealed class BankFiguresStep() : FigureStep("bank-figures", Stage.SlowCalibration)
{
    private static readonly (string Measure, Func<NoisyFirm, double> Value)[] DistributionMeasures =
    [
        (Measure.Leverage, bank => bank.Mean(Leverage)),
        (Measure.LeverageDeviation, bank => Math.Sqrt(bank.Covariance(Leverage, Leverage))),
        (Measure.AssetVolatility, bank => 100 * bank.Firm.Volatility),
        (Measure.AssetPayout, bank => 100 * bank.Firm.Payout),
    ];

    public override IEnumerable<string> Subjects(IInputs inputs) => Bank.Issuers(inputs);

    protected override IEnumerable<Figure> Placeholders(string subject, IInputs inputs)
    {
        var template = CreditFigures.Template(subject, Bank.Model, inputs);
        var placeholders = DistributionMeasures.Select(entry => entry.Measure).Append(Measure.DefaultIntensity)
            .Select(measure => template.Ratio(measure, null));
        return [.. CreditFigures.EmptyFigures(template with { Official = false }), .. placeholders];
    }

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        if (new ReferenceName(subject, inputs).Default() is not null)
        {
            return [];
        }

        var outcome = inputs.Get<CurveFit>(subject);
        var fit = inputs.Inherit(outcome);
        var template = CreditFigures.Template(subject, Bank.Model, inputs);
        var bank = fit.Model();
        var market = CdsMarket.Of(subject, inputs);
        var curve = fit.Curve(inputs.Date, market.Recovery);
        IEnumerable<Figure> Spreads(CdsQuote quote)
        {
            var schedule = new CdsSchedule(inputs.Date, quote.Maturity, market.Conventions);
            var spread = IsdaCdsPricer.Legs(schedule, curve, market.Rates).ParSpread(schedule, market.Rates);
            var error = quote.RepricingError(curve, market.Rates, market.Conventions);
            yield return template.Ratio(Measure.ModelSpread, 1e4 * spread) with { Bucket = quote.Label };
            yield return template.Ratio(Measure.MarketSpread, 1e4 * (spread - error)) with { Bucket = quote.Label };
        }

        Figure[] figures =
        [
            .. CreditFigures.Of(template with { Official = false }, curve.DefaultProbability, market.WorstRepricingError(curve)),
            .. DistributionMeasures.Select(entry => template.Ratio(entry.Measure, entry.Value(bank))),
            template.Ratio(Measure.DefaultIntensity, 1e4 * curve.HazardRates[0]),
            .. market.Quotes.SelectMany(Spreads),
        ];
        return figures.Select(figure => figure.WithCaveats(outcome.Caveats));
    }

    /// <summary>Leverage in percent: 100 * debt / assets = 100 * exp(-distance), where distance = ln(assets / debt).</summary>
    private static double Leverage(double distance) => 100 * Math.Exp(-distance);
}
