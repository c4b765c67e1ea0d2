using RiskPipeline.Calibration.Rates;
using RiskPipeline.Quant.Bonds.Trees;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Calibration.Intensities;

/// <summary>
/// The volatility of a currency's BDT tree, from its caps: a slow parameter. The tree is fitted to each new curve.
/// </summary>
internal sealed class BdtStep() : Step<BdtFit>("bdt", Stage.SlowCalibration)
{
    private const double RemarkableError = 0.05;

    public override IEnumerable<string> Subjects(IInputs inputs) =>
        inputs.Read(Trade.All).Where(trade => trade.Type == "bond_option").Select(trade => trade.Currency);

    protected override BdtFit Run(string subject, IInputs inputs)
    {
        var fit = StartOfDay.Fit(inputs, market => QuotedCaps.Of(subject, market) is [_, ..] caps
            ? BdtFit.ToCaps(caps, market.Need<DiscountCurve>(subject))
            : throw new UnusableInputException(
                $"{subject} has no {QuoteKind.CapVolatility} or {QuoteKind.CapNormalVolatility} up to {inputs.Date.ToIso()}"));
        if (fit.WorstError > RemarkableError)
        {
            inputs.Note(Status.Ok, Invariant($"the BDT tree's one volatility misses a {subject} cap by {fit.WorstError:0%}"));
        }

        return fit;
    }
}
