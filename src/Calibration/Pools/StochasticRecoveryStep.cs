using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Pools;

/// <summary>Base correlations under stochastic recovery. They are always implied, since quoted ones assume a fixed one.</summary>
internal sealed class StochasticRecoveryStep() : Step<StochasticRecoveryFit>("stochastic-recovery", Stage.SlowCalibration)
{
    public override IEnumerable<string> Subjects(IInputs inputs) => PoolModel.NamedBy(inputs.Read(Trade.All))
        .Where(each => each.Model == PoolModel.StochasticRecovery).Select(each => each.Index);

    protected override StochasticRecoveryFit Run(string subject, IInputs inputs)
    {
        CreditPool Pool(string name) => inputs.AdjustedPool(name).WithStochasticRecovery();
        var index = new CreditIndex(subject, inputs);
        return new(index.MappedTo() is { } quoted
            ? inputs.Need<StochasticRecoveryFit>(quoted.Name).Correlations.MappedTo(Pool(subject), Pool(quoted.Name), inputs.Date)
            : BaseCorrelations.Fit(
                inputs.Need<QuotedTranches>(subject).Quotes,
                Pool(subject),
                inputs.Need<DiscountCurve>(index.Currency),
                inputs.CdsConventions(index.Currency)));
    }
}
