using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Trades;

/// <summary>Chooses a trade's discount curve by the currency of its netting set's collateral.</summary>
internal static class Collateral
{
    /// <summary>The currency of the collateral, or null if neither the netting set nor the settings state one.</summary>
    public static string? CurrencyOf(Trade trade, IInputs inputs) =>
        (trade.NettingSet is { } set ? inputs.Read(NettingSet.Named(set)).SingleOrDefault()?.CollateralCurrency : null)
        ?? inputs.Settings().DiscountCurrency;

    /// <summary>The curve that discounts the payments of a trade in one currency.</summary>
    public static DiscountCurve Discounting(Trade trade, IInputs inputs) =>
        FxBasis.Discounting(trade.Currency, CurrencyOf(trade, inputs) ?? trade.Currency, inputs);

    /// <summary>Adds a caveat if a trade that is discounted in its own currency has collateral in another.</summary>
    public static void NoteIgnored(Trade trade, IInputs inputs)
    {
        if (CurrencyOf(trade, inputs) is { } collateral && collateral != trade.Currency)
        {
            inputs.Note(
                Status.Repaired,
                $"a {trade.Type} is discounted on the {trade.Currency} curve, although its collateral is in {collateral}");
        }
    }
}
