using RiskPipeline.Calibration.Credit;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>Advances the filter to today's quotes, then fits the bank's model to its CDS curve and market cap.</summary>
internal sealed class BankFitStep() : Step<CurveFit>("bank", Stage.SlowCalibration)
{
    /// <summary>A fit is poor if its error exceeds one basis point and this fraction of the five-year spread.</summary>
    private const double PoorFitFraction = 0.25;

    private const double BasisPoint = 1e-4;

    public override IEnumerable<string> Subjects(IInputs inputs) => Bank.Issuers(inputs);

    /// <summary>Fits a bank, given what was known of it before today's market quotes.</summary>
    public static CurveFit Fit(string name, BankBelief prior, IInputs inputs)
    {
        var bank = new Bank(name, inputs);
        var settings = bank.Settings;
        var market = CdsMarket.Of(name, inputs);
        var marketCap = inputs.Required(QuoteKind.MarketCap, name).Value;
        FlatHazard Flat(CdsQuote quote) =>
            new(inputs.Date.YearsUntil(quote.Maturity), (market with { Quotes = [quote] }).Fit().HazardRates[0]);
        List<FlatHazard> quotes = [.. market.Quotes.Select(Flat)];

        // This is the credit triangle, for a premium that accrues ACT/360.
        var benchmarkSpread = CdsPoint.ToMarket(CurveFit.Benchmark(quotes).Rate * (1 - market.Recovery));

        // A prior dated today means that the filter has just restarted from today's balance sheet, and has seen no dividend yet.
        var newsCutoff = prior.Date < inputs.Date ? prior.Date : inputs.Date.AddDays(-BankHistory.NewsLeadDays);
        var today = new BankHistory(name, inputs).Today(newsCutoff, benchmarkSpread);
        var belief = new BankFilter(settings, ratioModel: null).Advance(prior, today);
        var fit = CurveFit.Calibrate(belief.Distribution, quotes, marketCap, bank.Payout(marketCap));
        NoteFitQuality(name, fit.Curve(inputs.Date, market.Recovery), market, benchmarkSpread, inputs);
        return fit with { ShareElasticity = settings.ShareElasticity };
    }

    protected override CurveFit Run(string subject, IInputs inputs) => Fit(subject, inputs.Need<BankBelief>(subject), inputs);

    private static void NoteFitQuality(string name, CreditCurve curve, CdsMarket market, double benchmarkSpread, IInputs inputs)
    {
        var (pillar, error) = market.Quotes
            .Select(quote => (quote.Pillar, Error: Math.Abs(quote.RepricingError(curve, market.Rates, market.Conventions))))
            .MaxBy(miss => miss.Error);
        if (error > Math.Max(PoorFitFraction * benchmarkSpread, BasisPoint))
        {
            inputs.Note(
                Status.Repaired,
                Invariant($"{name}: the structural model misses the CDS of {pillar} by {error / BasisPoint:0.#} bp: ")
                + "check the quotes, or supply only the tenors that matter to the trades");
        }
    }
}
