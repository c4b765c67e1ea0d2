using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Pools;

/// <summary>An index's base correlations, as quoted or as implied by its tranches' prices.</summary>
internal sealed class BaseCorrelationStep() : Step<BaseCorrelations>("base-correlation", Stage.SlowCalibration)
{
    public override IEnumerable<string> Subjects(IInputs inputs) => inputs.Read(QuoteFamily.Tranches.QuotedNames);

    protected override BaseCorrelations Run(string subject, IInputs inputs)
    {
        var index = new CreditIndex(subject, inputs);
        var pillars = inputs.Read(QuoteFamily.Tranches.Latest(subject))
            .NewestBy(
                quote => (Maturity: index.Maturity(quote), quote.Key.DetachPct),
                QuoteKind.BaseCorrelation,
                QuoteKind.TrancheSpread,
                QuoteKind.TrancheUpfront)
            .Where(each => each.Pillar.Maturity > inputs.Date).ToList();
        var pool = inputs.Need<IndexBasis>(subject).Apply(inputs.Need<CreditPool>(subject));
        inputs.NoteAge(pillars.Select(each => each.Quote).Where(quote => quote.Key.DetachPct / 100 < pool.LargestLoss));
        return BaseCorrelations.Fit(
            pillars.Select(each => Price(each.Quote, each.Pillar.Maturity)),
            pool,
            inputs.Need<DiscountCurve>(index.Currency),
            inputs.CdsConventions(index.Currency));
    }

    private static TrancheQuote Price(Quote quote, DateOnly maturity)
    {
        var tranche = new Tranche(quote.Key.AttachPct!.Value / 100, quote.Key.DetachPct!.Value / 100);
        return quote.Kind == QuoteKind.BaseCorrelation
            ? new BaseCorrelationQuote(maturity, tranche, quote.Value / 100)
            : new TranchePriceQuote(maturity, tranche, quote.Kind == QuoteKind.TrancheSpread
                ? TranchePrice.ParSpread(quote.Value / 1e4)
                : new(quote.Value / 100, quote.Key.CouponBp!.Value / 1e4));
    }
}
