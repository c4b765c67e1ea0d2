using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.CoCos;

/// <summary>What a bond that is still whole pays on a date, per unit of notional.</summary>
/// <param name="Redemption">The call price, or the principal on the last date. It is null on other dates.</param>
internal sealed record ClaimFlow(DateOnly Date, double Coupon, double? Redemption);

/// <summary>The payments that <see cref="CoCoInduction"/> values: a bond, or a claim whose value is a probability.</summary>
/// <param name="Flows">The scheduled payments in order of date. The last one ends the claim.</param>
internal sealed record CoCoClaim(IReadOnlyList<ClaimFlow> Flows)
{
    /// <summary>The discount curve, or null for no discounting.</summary>
    public DiscountCurve? Rates { get; init; }

    /// <summary>What a report that breaches the trigger pays, given the lattice's level.</summary>
    public Func<double, double> AtBreach { get; init; } = _ => 0;

    /// <summary>What is paid when the lattice's barrier is hit.</summary>
    public double AtBarrier { get; init; }

    public double AtSuddenDefault { get; init; }

    /// <summary>A bond's payments after today, each discounted from its payment day to the end of its period.</summary>
    public static CoCoClaim Of(BondTerms terms, DiscountCurve rates)
    {
        var ends = terms.Ends(rates.Today).ToHashSet();
        var flows =
            from flow in terms.Flows()
            where flow.IsAfter(rates.Today)
            let delay = 1 / rates.Growth(flow.Date, flow.Payment)
            select new ClaimFlow(flow.Date, flow.Coupon * delay, ends.Contains(flow.Date) ? delay : null);
        return new([.. flows]) { Rates = rates };
    }

    /// <summary>The claim to one undiscounted amount on a date.</summary>
    public static CoCoClaim Until(DateOnly end, double amount = 0) => new([new(end, Coupon: 0, amount)]);

    /// <summary>The next call, or else the maturity.</summary>
    public ClaimFlow NextRedemption() => Flows.First(flow => flow.Redemption is not null);

    public double DiscountFactor(DateOnly date) => Rates?.DiscountFactor(date) ?? 1;
}
