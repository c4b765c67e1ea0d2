using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Swaps;
using RiskPipeline.Quant.Tranches;

namespace RiskPipeline.Quant.Counterparty.Portfolios;

/// <summary>
/// Trades that are closed out together, and the two parties. Names are ids, whose fits a model of credit holds.
/// </summary>
/// <param name="Own">Our own name, or null if we cannot default.</param>
internal sealed record Portfolio(string Counterparty, string? Own, IReadOnlyList<PortfolioTrade> Trades)
{
    // The payments of a few trades each end a time step. Those of many are so spread out that an even grid does as well.
    private const int MaxBreaks = 120;

    // The first trades to end keep their maturities on that grid, because one step may be much of such a trade's life.
    private const int EarliestMaturities = 12;

    // So do dates on which at least this fraction of the trades pay, such as the coupon dates of CDS.
    private const double CommonDateFraction = 0.05;

    /// <summary>Further names whose defaults the market sees, although no trade is on them.</summary>
    public IReadOnlyList<string> Observed { get; init; } = [];

    public IEnumerable<MarketTrade> Legs => Trades.SelectMany(trade => trade.Legs);

    /// <summary>The names that credit trades are on, each once.</summary>
    public HashSet<string> Names
    {
        get
        {
            var names = new HashSet<string>();
            foreach (var trade in Trades)
            {
                names.UnionWith(trade.Tranche?.Members.Select(member => member.Name) ?? []);
                for (var swap = 0; swap < trade.Swaps.Count; swap++)
                {
                    names.Add(trade.Swaps[swap].Name);
                }
            }

            return names;
        }
    }

    /// <summary>The counterparty, followed by our own name unless we cannot default.</summary>
    public string[] Parties => Own is null ? [Counterparty] : [Counterparty, Own];

    /// <summary>The time of the last payment, or 0 if there is none.</summary>
    public double End() => Trades.SelectMany(trade => trade.Breaks).Append(0).Max();

    public string? NameOf(Party party) => party == Party.Own ? Own : Counterparty;

    /// <summary>The times at which a grid should break. There are none if nothing is left to pay.</summary>
    public List<double> Breaks()
    {
        var byTrade =
            Trades.Select(trade => trade.Breaks.Where(time => time > 0).ToHashSet()).Where(times => times.Count > 0).ToList();
        var counts = byTrade.SelectMany(times => times).CountBy(time => time).ToList();
        if (counts.Count <= MaxBreaks)
        {
            return counts.ConvertAll(date => date.Key);
        }

        var maturities = byTrade.Select(times => times.Max()).Distinct().Order().ToList();
        var common = counts.Where(date => date.Value > Math.Max(CommonDateFraction * byTrade.Count, 2)).Select(date => date.Key);
        return [.. common.Order().Take(MaxBreaks), .. maturities.Take(EarliestMaturities), maturities[^1]];
    }
}

/// <summary>The protection and premiums of one trade on one name. Only as a member of an index may that be a party.</summary>
internal sealed record CreditSwap(string Name, CreditFlows Flows);

/// <summary>A traded tranche.</summary>
/// <param name="Members">The live members, each with its fraction of the pool's original notional.</param>
/// <param name="Mark">
/// Today's value of all that is still to be paid, to which the model's coupon is shifted, if it is given.
/// </param>
internal sealed record PortfolioTranche(
    IReadOnlyList<(string Name, double Weight)> Members,
    IReadOnlyList<DefaultedMember> Defaulted,
    Tranche Tranche,
    CreditDefaultSwap Contract,
    double? Mark)
{
    /// <summary>What the defaults so far have left of the tranche, per unit of its original notional.</summary>
    public double Outstanding => Tranche.After(Defaulted).Outstanding;
}

/// <summary>
/// One trade, as the parts that the engine values. Amounts are converted to the set's currency at today's rate.
/// </summary>
/// <param name="Currency">The currency of its credit parts and known amounts, or null for the numeraire.</param>
/// <param name="Rates">The curve on which those are discounted.</param>
internal sealed record PortfolioTrade(string? Currency, DiscountCurve Rates)
{
    public IReadOnlyList<CreditSwap> Swaps { get; init; } = [];

    public PortfolioTranche? Tranche { get; private init; }

    /// <summary>The parts that move with rates, exchange rates, shares or forward spreads.</summary>
    public IReadOnlyList<MarketTrade> Legs { get; init; } = [];

    /// <summary>The time of the last flow of its credit parts, of which it must have some.</summary>
    public double CreditEnd => Tranche is null ? Swaps.Max(swap => swap.Flows.End) : CreditBreaks.Max();

    /// <summary>The times at which its credit parts pay.</summary>
    public IEnumerable<double> CreditBreaks
    {
        get
        {
            var ofTranche = Tranche?.Contract.Schedule.Remaining(Rates.Today).ToArray() ?? [];
            return Swaps.SelectMany(swap => swap.Flows.Breaks).Concat(ofTranche.Select(period => Years(period.Payment)));
        }
    }

    public IEnumerable<double> Breaks => CreditBreaks.Concat(Legs.SelectMany(leg => leg.Breaks));

    /// <summary>The coupons of a contract that have run in full, and so no longer depend on the name.</summary>
    public static IEnumerable<KnownAmount> EarnedCoupons(CreditDefaultSwap cds, DateOnly today) =>
        from period in cds.Schedule.Earned(today)
        select new KnownAmount(period.Payment, -cds.Notional * cds.Coupon * period.YearFraction);

    /// <summary>This trade with some dated CDS, each on a name.</summary>
    public PortfolioTrade WithSwaps(IReadOnlyList<(string Name, CreditDefaultSwap Contract)> swaps) =>
        Owing([.. swaps.SelectMany(swap => EarnedCoupons(swap.Contract, Rates.Today))]) with
        {
            Swaps = [.. swaps.Select(swap => new CreditSwap(swap.Name, CreditFlows.Of(swap.Contract, Rates.Today)))],
        };

    /// <summary>This trade with its CDS and known amounts discounted on another curve.</summary>
    public PortfolioTrade DiscountedOn(DiscountCurve rates) => rates == Rates ? this : this with
    {
        Rates = rates,
        Legs =
        [
            .. Legs.Select(leg =>
                leg is CashTrade cash && cash.Rates == Rates ? new CashTrade(rates, cash.Flows) { Currency = Currency } : leg),
        ],
    };

    public PortfolioTrade WithTranche(PortfolioTranche tranche)
    {
        var contract = tranche.Contract;
        Require.That(tranche.Members.Count > 0 && tranche.Outstanding > 0, $"nothing is left of the {tranche.Tranche} tranche");
        Require.That(contract.Schedule.Maturity > Rates.Today, $"the {tranche.Tranche} tranche does not mature after today");
        Require.Finite(contract.Notional * contract.Coupon + (tranche.Mark ?? 0), "a tranche's size and mark");
        Require.Positive(tranche.Members.Min(member => member.Weight), "a member's weight");
        var earned = EarnedCoupons(contract with { Notional = tranche.Outstanding * contract.Notional }, Rates.Today).ToList();
        var earnedValue = earned.Sum(coupon => coupon.Amount * Rates.DiscountFactor(coupon.Due));
        return Owing(earned) with { Tranche = tranche with { Mark = tranche.Mark - earnedValue } };
    }

    /// <summary>This trade with further amounts that are certain. Each is part of the exposure until it is due.</summary>
    public PortfolioTrade Owing(IReadOnlyList<KnownAmount> amounts)
    {
        FixedFlow Flow(KnownAmount known) => known.Due > Rates.Today
            ? new(Years(known.Due), Require.Finite(known.Amount, "a known amount"))
            : throw new OutOfDomainException($"an amount due on {known.Due.ToIso()} is not after today");

        return amounts.Count == 0
            ? this
            : this with { Legs = [.. Legs, new CashTrade(Rates, [.. amounts.Select(Flow)]) { Currency = Currency }] };
    }

    private double Years(DateOnly date) => Rates.Today.YearsUntil(date);
}
