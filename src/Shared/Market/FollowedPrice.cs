using RiskPipeline.Quant.Cds;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Market;

/// <summary>A scenario's change to a credit spread: a factor, and then a shift.</summary>
public sealed record SpreadMove(double Factor, double ShiftBp)
{
    public static SpreadMove None { get; } = new(Factor: 1, ShiftBp: 0);
}

/// <summary>
/// Marks a fit to a security's quoted price. A stress freezes such a fit, so that the model starts from that price.
/// </summary>
public interface IPriceAnchor;

/// <summary>The quoted price of a security that follows its model in a stress. Only a scenario has such rows.</summary>
/// <param name="Price">The clean price before the stress, which the scenario hides.</param>
/// <param name="Spread">The move of the spread that the price implies, if the issuer has no credit curve to move.</param>
public sealed record FollowedPrice(Quote Price, SpreadMove Spread)
{
    public static Query<FollowedPrice> Of(Trade trade) => new(new("followed-price", trade.Id));

    /// <summary>The issuers whose credit is known only from the quoted prices of their bonds.</summary>
    public static IEnumerable<string> IssuersWithoutCurve(IInputs inputs) => inputs.Read(Trade.All)
        .Where(trade => trade.Type is "bond" or "bond_option" or "coco")
        .Where(trade => trade.QuoteNames.Any(name => inputs.Read(QuoteFamily.BondPrice.Latest(name)).Count > 0))
        .Where(trade => inputs.Get<CreditCurve>(ReferenceName.Of(trade, inputs).Subject).Value is null)
        .Select(trade => trade.Name).Distinct(Names.Comparer);
}
