using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Bonds;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>
/// Fits a model to a CoCo's quoted price. The subject is the trade's id. The fit needs the trade's terms, so it runs on the queue
/// of whatever asks for it.
/// </summary>
internal sealed class CoCoFitStep<TFit>(string name, Func<Trade, CoCoPosition, IInputs, TFit> fit)
    : Step<TFit>(name, Stage.SlowValuation)
    where TFit : class
{
    protected override TFit Run(string subject, IInputs inputs)
    {
        var trade = BondCurveStep.StoredTrade(subject, inputs);
        return fit(trade, new(trade, inputs), inputs);
    }
}
