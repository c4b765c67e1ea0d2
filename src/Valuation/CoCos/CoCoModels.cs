using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>Chooses between the two models of a CoCo, and values it in the one chosen.</summary>
internal static class CoCoModels
{
    public static IReadOnlyList<string> All { get; } = [StructuralModel.Name, BarrierModel.Name];

    /// <summary>
    /// The model that the trade names. Otherwise it is the structural one, unless the bond is quoted and that model lacks an
    /// input, or cannot reach a price that the other can. The choice rests on fits that stresses hold, so no shift changes it.
    /// </summary>
    public static string Of(Trade trade, CoCoPosition position, IInputs inputs)
    {
        if (Named(trade) is { } named)
        {
            return named;
        }

        var needsSubstitute = position.IsQuoted && inputs.Get<StructuralFit>(trade.Id).Value switch
        {
            null => true,
            { HazardMultiple: null } => inputs.Get<BarrierFit>(trade.Id).Value is { Spread: 0 },
            _ => false,
        };
        return needsSubstitute ? BarrierModel.Name : StructuralModel.Name;
    }

    public static CoCoValue Value(Trade trade, CoCoPosition position, CoCoChange? change, IInputs inputs)
    {
        // A bond that a breach has wholly converted needs no model, and its bank may be past fitting one.
        var coco = position.On(inputs.Date);
        if (coco.PayingFraction == 0)
        {
            var proceeds = coco.Conversion.Proceeds(() => inputs.Required(QuoteKind.SharePrice, trade.Name).Value);
            return CoCoValue.Converting(proceeds, inputs.Date);
        }

        var isBarrier = (change?.Model ?? Of(trade, position, inputs)) == BarrierModel.Name;
        if (isBarrier && (change?.Model ?? Named(trade)) is null)
        {
            NoteSubstitute(trade, inputs);
        }

        var value = isBarrier
            ? new BarrierModel(trade, position, inputs).Value(change)
            : new StructuralModel(trade, position, inputs).Value(change);
        inputs.NoteCurveTerm(trade.Currency, inputs.Need<DiscountCurve>(trade.Currency), value.End);
        return value;
    }

    private static string? Named(Trade trade) => trade.Cells.Text(Trade.ModelColumn)?.ToLowerInvariant();

    /// <summary>Says why the equity-barrier model stands in. That is expected only of a bank without a balance sheet.</summary>
    private static void NoteSubstitute(Trade trade, IInputs inputs)
    {
        var structural = inputs.Get<StructuralFit>(trade.Id);
        var cause = structural.Value is null ? structural.Caveats.FailureReason() : $"it cannot reach the price of {trade.Id}";
        if (inputs.Get<BarrierFit>(trade.Id) is { Value: null } failed)
        {
            throw new UnusableInputException($"neither model fits {trade.Id}: {cause}; or {failed.Caveats.FailureReason()}");
        }

        var status = Accounts.HasBalanceSheet(trade.Name, inputs) ? Status.Repaired : Status.Ok;
        inputs.Note(status, $"the model {BarrierModel.Name} stands in for {StructuralModel.Name}: {cause}");
    }
}
