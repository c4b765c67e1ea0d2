using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Pools;

/// <summary>The adjustment that makes an index's members reprice its own quotes. A pool without quotes has none.</summary>
internal sealed class IndexBasisStep() : Step<IndexBasis>("index-basis", Stage.SlowCalibration)
{
    public override IEnumerable<string> Subjects(IInputs inputs) => inputs.Read(IndexMember.All).Select(member => member.Index);

    protected override IndexBasis Run(string subject, IInputs inputs)
    {
        var index = new CreditIndex(subject, inputs);
        if (index.Quotes() is not [_, ..] quotes)
        {
            return new([]);
        }

        var (rates, conventions) = (inputs.Need<DiscountCurve>(index.Currency), inputs.CdsConventions(index.Currency));
        var prices =
            quotes.Select(each => index.Price(each.Quote, rates, conventions).AsUpfront(index.Recovery, rates, conventions));
        return IndexBasis.Fit(prices, inputs.Need<CreditPool>(subject), rates, conventions);
    }
}
