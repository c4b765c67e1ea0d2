using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Risk;

namespace RiskPipeline.Valuation.Counterparty.Steps;

/// <summary>The CS01 of CVA and DVA, by valuing the netting set again on a wider market and the same paths.</summary>
internal sealed class NettingSetRiskStep(NettingSetValuer valuer)
    : NettingSetFigureStep(valuer, "netting-set-risk", Stage.Risk, Measure.CvaCs01, Measure.DvaCs01)
{
    protected override IEnumerable<Figure> Figures(Figure blank, IInputs inputs)
    {
        var official = inputs.Get<ModelledRisk>(blank.Id);
        var before = inputs.Inherit(official).ByAgreement[0];
        var after = inputs.Attempt(blank.Id, own => Widened(blank.Id, own));
        var change = after.Value?.Less(before);
        Caveat[] caveats = [.. official.Caveats, .. after.Caveats.Where(caveat => caveat.Status == Status.Failed)];
        return
        [
            (blank.Amount(Measure.CvaCs01, change?.Cva) with { StdError = change?.CvaError }).Under(caveats),
            (blank.Amount(Measure.DvaCs01, change?.Dva) with { StdError = change?.DvaError }).Under(caveats),
        ];
    }

    private CounterpartyRisk Widened(string id, IInputs inputs)
    {
        static IEnumerable<string> Valued(NettingSetCase set) =>
            set.Trades.Where(trade => trade.Pooled is not { Value: null } && trade.Simulated is not { Value: null })
                .Select(trade => trade.Trade.Id);

        var wider = inputs.With(new SpreadShift(1));
        var (set, bumped) = (inputs.Need<NettingSetCase>(id), wider.Need<NettingSetCase>(id));
        if (Valued(set).Union(Valued(bumped)).Except(Valued(set).Intersect(Valued(bumped))).ToList() is [_, ..] fickle)
        {
            throw new UnusableInputException($"{Names.Some(fickle)} can be valued on only one side of a 1 bp shift");
        }

        return NettingSetValuer.Value(bumped with { Unbumped = inputs }, Valuer.ModelOf(set.Row), wider).ByAgreement[0];
    }
}
