using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>A model of a netting set's counterparty risk. Registering one makes its name a choice of the model column.</summary>
internal abstract class NettingSetModel(string name)
{
    public string Name => name;

    /// <summary>Whether the model honours a stated correlation of a name's credit with another factor.</summary>
    public virtual bool Honours(bool isCounterparty, AssetClass other) => true;

    /// <summary>
    /// The correlation of the counterparty's intensity with a factor, unless the correlations table states one.
    /// </summary>
    public virtual double CreditCorrelation(NettingSet row, FactorKind other) => 0;

    /// <summary>Whether a close values a netting set under this model too, when another is official.</summary>
    public virtual bool JoinsComparison(NettingSetCase set) => true;

    /// <summary>Why the model cannot carry the part of a trade that is still at risk, or null if it can.</summary>
    public string? WhyNotCarried(NettedTrade trade, NettingSetCase set) => trade switch
    {
        { Value.IsAtRisk: false } => null,
        { Pooled: { Value: null } pooled } => pooled.Caveats.FailureReason(),
        { Simulated: null } => UnsupportedReason(trade, set),
        { Simulated: { Value: null } simulated } => simulated.Caveats.FailureReason(),
        { Value.IssuerRisk: not null } when set.IsParty(trade.Trade.Name) =>
            $"its reference name, {trade.Trade.Name}, is a party to it",
        _ => null,
    };

    /// <summary>The model of credit, fitted to each name of a portfolio.</summary>
    /// <param name="marketOf">
    /// Gives the inputs from which a name is fitted, which differ from name to name under some bumps.
    /// </param>
    public abstract CreditModel Credit(
        NettingSetCase set, Portfolio portfolio, CrossAssetModel market, Func<string, IInputs> marketOf);

    /// <summary>The model's own measures, such as a parameter that it used. None of them is an amount of money.</summary>
    public virtual IEnumerable<ModelMeasure> Measures(NettingSetCase set, IInputs inputs) => [];

    /// <summary>The model's further measures, which only a close reports.</summary>
    public virtual IEnumerable<ModelMeasure> ClosingMeasures(NettingSetCase set, IInputs inputs) => [];

    /// <summary>Why the model cannot carry a credit trade that is still at risk, or null if it can.</summary>
    protected abstract string? UnsupportedReason(NettedTrade trade, NettingSetCase set);
}
