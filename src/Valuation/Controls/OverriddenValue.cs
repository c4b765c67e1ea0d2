using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Controls;

/// <summary>A trade's value by its model on the stored market, which no scenario moves.</summary>
internal sealed record UnshiftedValue(TradeValue Value);

/// <summary>Finds the model value from which an overridden trade's sensitivities and stresses are measured.</summary>
internal sealed class UnshiftedValueStep(IEnumerable<Product> products) : Step<UnshiftedValue>("unshifted-value", Stage.Valuation)
{
    public override bool IgnoresScenarios => true;

    protected override UnshiftedValue Run(string subject, IInputs inputs)
    {
        var trade = inputs.Read(Trade.All).FirstOrDefault(candidate => Names.Match(candidate.Id, subject))
            ?? throw new UnusableInputException($"{subject} is not in the book");
        return new(products.First(product => product.Type == trade.Type).ModelValue(trade, inputs));
    }
}

/// <summary>
/// Values a trade whose price a person has set. In any market, pv = override + (model value in that market - model value in the
/// stored market), so the trade keeps the risk of its model.
/// </summary>
internal static class OverriddenValue
{
    /// <summary>The trade's value, or null if no override applies to it.</summary>
    public static TradeValue? Of(Trade trade, Product product, IInputs inputs)
    {
        if (inputs.Read(PriceOverride.All).FirstOrDefault(row => Names.Match(row.Key, trade.Id)) is not { } mark
            || trade.Status != TradeStatus.Live)
        {
            return null;
        }

        var outcome = inputs.Get<UnshiftedValue>(trade.Id);
        if (outcome.Value?.Value is not { } unshifted)
        {
            Note(mark, trade, inputs);
            inputs.Note(Status.Partial, $"{trade.Id} has no model value, so no risk or cash flow: {outcome.Caveats.Reason()}");
            return new(Pv: mark.Value);
        }

        // A trade that has matured, or whose name defaults in a scenario, is worth what it pays.
        var model = product.ModelValue(trade, inputs);
        if (model.HasEnded || model.IsAtRisk != unshifted.IsAtRisk || (trade.Maturity <= inputs.Date && !model.IsAtRisk))
        {
            return model;
        }

        Note(mark, trade, inputs);
        if (!unshifted.IsAtRisk)
        {
            inputs.Note(Status.Stale, $"{mark.Subject} is overridden although its payments are known; withdraw that");
        }

        return model with { Pv = mark.Value + (model.Pv - unshifted.Pv), StdError = null };
    }

    private static void Note(PriceOverride mark, Trade trade, IInputs inputs)
    {
        inputs.Note(Status.Ok, mark.Remark);
        if (trade.EffectiveDate > mark.Date)
        {
            inputs.Note(
                Status.Stale, $"{trade.Id} has been amended since its override of {mark.Date.ToIso()}; renew or withdraw it");
        }
        else if (mark.IsStaleOn(inputs.Date, inputs.Settings()))
        {
            inputs.Note(Status.Stale, $"{mark.Subject} {mark.StaleReason}");
        }
    }
}
