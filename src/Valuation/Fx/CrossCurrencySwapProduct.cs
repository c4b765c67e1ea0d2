using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Swaps;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Rates;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Fx;

/// <summary>
/// A swap of two loans in the currencies of a pair. Each leg is fixed or floating, and the notional of one may be reset to the
/// exchange rate for each period.
/// </summary>
internal sealed class CrossCurrencySwapProduct() : TwoLegProduct("cross_currency_swap")
{
    private const int ResetLagDays = 2;

    private static readonly Column OtherCurrency = Column.Currency("other_currency");
    private static readonly Column OtherNotional = Column.Notional("other_notional");
    private static readonly Column Exchange = Column.Choice("exchange", "both", "final", "none");

    /// <summary>The column that names the currency whose notional follows the exchange rate.</summary>
    public static Column Resets { get; } = Column.Currency("resets");

    public override IReadOnlyList<Column> Columns { get; } =
    [
        .. SwapDates.Columns, SwapDates.BreakColumn, OtherCurrency, OtherNotional, Exchange, Resets,
        .. new[] { First, Other }.SelectMany(leg => (Column[])
        [
            leg.Rate, leg.RateIndex, .. leg.OfFloatingRate, .. leg.OfFloatingCoupon, leg.CouponsPerYear, leg.DayCount,
            leg.Notionals,
        ]),
    ];

    protected override Column[] Needs => [.. base.Needs, OtherNotional];

    public override IEnumerable<(string Currency, double Notional)> RateNotionals(Trade trade) =>
        [.. base.RateNotionals(trade), (FxMarket.PairOf(trade).Other(trade.Currency), trade.Cells.RequiredNumber(OtherNotional))];

    protected override void CheckContract(Trade trade, MarketConventions conventions)
    {
        var cells = trade.Cells;
        var pair = FxMarket.PairOf(trade);
        var otherCurrency = pair.Other(trade.Currency);
        RefuseCoupon(trade);
        CellException.ThrowIf(
            (cells.Text(OtherCurrency) ?? otherCurrency) != otherCurrency, OtherCurrency, $"must be {otherCurrency}");
        CheckLeg(cells, First);
        CheckLeg(cells, Other);
        if (cells.Text(Resets) is { } resetting)
        {
            var notionals = resetting == trade.Currency ? First.Notionals : Other.Notionals;
            CellException.ThrowIf(!pair.Has(resetting), Resets, $"is not one of the currencies of {pair}");
            CellException.ThrowIf(cells.Has(notionals), notionals, "does not apply to the leg that resets");
        }

        Contract(trade, conventions);
    }

    protected override TradeValue ValueTerms(Trade trade, IInputs inputs)
    {
        var (dates, first, other) = Contract(trade, new(inputs));
        return UntilBreak(dates, first.Interest.LastPayment, inputs, () =>
        {
            var fx = new FxMarket(trade, inputs);
            var firstIsBase = first.Currency == fx.Pair.Base;
            var agreedRate = other.Interest.Periods[0].Notional / first.Interest.Periods[0].Notional;
            fx.NoteImplausible(firstIsBase ? agreedRate : 1 / agreedRate, "ratio of notionals");

            var firstLeg = first with { Interest = WithResets(trade, first, other, fx, inputs) };
            var otherLeg = other with { Interest = WithResets(trade, other, first, fx, inputs) };
            var (received, market) = Value(trade, firstLeg, fx, inputs);
            var (owed, otherMarket) = Value(trade, otherLeg, fx, inputs);
            var paid = owed.Times(-1);
            var (inBase, inCounter) = firstIsBase ? (received, paid) : (paid, received);
            var receiver = new TradeValue(
                fx.Value(inBase.Pv, inCounter.Pv),
                fx.AtSpot(inBase.Accrued, inCounter.Accrued),
                fx.AtSpot(inBase.CashFlow, inCounter.CashFlow));
            var side = Math.Sign(trade.Position);
            return receiver.Times(side) with
            {
                Measures = ParMeasure(firstLeg.Interest, receiver.Pv / fx.Unit(first.Currency), market),
                Simulated = (models, attempt) =>
                [
                    .. Held(Simulated(trade, firstLeg, market, fx, models, attempt), side, dates, inputs),
                    .. Held(Simulated(trade, otherLeg, otherMarket, fx, models, attempt), -side, dates, inputs),
                ],
            };
        });
    }

    /// <summary>Refuses a leg that is both fixed and floating, or neither.</summary>
    private static void CheckLeg(Cells cells, LegColumns leg)
    {
        var isFloating = cells.Has(leg.Floating) || cells.Has(leg.RateIndex);
        CellException.ThrowIf(
            isFloating == cells.Has(leg.Rate), leg.Rate, $"or {leg.Floating.Name}, but not both, must give the leg's rate");
        foreach (var column in leg.OfFloatingRate.Concat(leg.OfFloatingCoupon))
        {
            CellException.ThrowIf(!isFloating && cells.Has(column), column, "does not apply to a fixed leg");
        }
    }

    public static (SwapDates Dates, Leg First, Leg Other) Contract(Trade trade, MarketConventions conventions)
    {
        var cells = trade.Cells;
        var pair = FxMarket.PairOf(trade);
        var otherCurrency = pair.Other(trade.Currency);
        TradeRate? RateOf(LegColumns leg, string currency) =>
            cells.Has(leg.Rate) ? null : TradeRate.Of(cells.Text(leg.RateIndex), currency, cells, leg, conventions);

        TradeRate?[] rates = [RateOf(First, trade.Currency), RateOf(Other, otherCurrency)];
        var market =
            SwapConvention.OfCrossCurrencySwap(conventions.Calendar(pair), rates.Any(rate => rate?.Rate.IsOvernight == true));
        var dates = new SwapDates(trade, market, conventions);
        Leg LegOf(TradeRate? rate, LegColumns columns, string currency, double notional)
        {
            // A fixed leg follows its currency's swaps on the same type of rate as the other leg.
            var facesTermRate = rates.Any(other => other?.Rate.IsOvernight == false);
            var usual = conventions.Usual(currency, facesTermRate ? null : 0);
            var interest = rate is null
                ? FixedLeg(cells, columns, usual, dates, notional)
                : FloatingLeg(rate, dates, market, notional);
            return new(currency, rate, dates.Amortised(interest, columns.Notionals));
        }

        var first = LegOf(rates[0], First, trade.Currency, Math.Abs(trade.Position));
        var other = LegOf(rates[1], Other, otherCurrency, cells.RequiredNumber(OtherNotional));
        dates.RequireStubs(first.Interest, other.Interest);
        return (dates, first, other);
    }

    private static SwapLeg FixedLeg(Cells cells, LegColumns columns, NamedRate usual, SwapDates dates, double notional)
    {
        if (usual.IsAssumed && !(cells.Has(columns.CouponsPerYear) && cells.Has(columns.DayCount)))
        {
            throw new UnusableInputException(
                $"the conventions of {usual.Currency} are not known: "
                + $"give {columns.CouponsPerYear.Name} and {columns.DayCount.Name}");
        }

        var months = cells.MonthsBetween(columns.CouponsPerYear) ?? usual.Definition.FixedMonths ?? usual.Months;
        var dayCount = cells.DayCountOf(columns.DayCount) ?? usual.Definition.FixedDayCount;
        return SwapLeg.Of(dates.Schedule(months), dayCount, notional) with { Spread = cells.RequiredNumber(columns.Rate) / 100 };
    }

    /// <summary>
    /// A leg's interest. If it resets, each period after the first has the other leg's notional at the exchange rate of its
    /// start, which is fixed two business days before.
    /// </summary>
    private static SwapLeg WithResets(Trade trade, Leg leg, Leg other, FxMarket fx, IInputs inputs)
    {
        var interest = leg.Interest;
        if (trade.Cells.Text(Resets) != leg.Currency)
        {
            return interest;
        }

        RatePeriod Reset(RatePeriod period)
        {
            var fixingDate = ResetDate(interest, period);
            var rate = fixingDate < inputs.Date ? inputs.FxFixing(fx.Pair, fixingDate) : fx.Forward(period.Start);
            var otherNotional = other.Interest.Periods.Last(its => its.Start <= period.Start).Notional;
            return period with { Notional = leg.Currency == fx.Pair.Counter ? otherNotional * rate : otherNotional / rate };
        }

        bool NeedsReset(RatePeriod period) => period.Start > interest.Start && period.Payment > WeekdayBefore(inputs);
        return interest with { Periods = [.. interest.Periods.Select(period => NeedsReset(period) ? Reset(period) : period)] };
    }

    /// <summary>
    /// The value of one leg to the receiver of its interest, in its own currency, with the exchanges of principal.
    /// </summary>
    private static (TradeValue Value, LegMarket Market) Value(Trade trade, Leg leg, FxMarket fx, IInputs inputs)
    {
        leg.Rate?.RequireTerms([DayCountColumn(leg.Rate)], inputs);
        var market = new LegMarket(leg.Rate, fx.Discount(leg.Currency), trade.Maturity, inputs);
        var interest = market.Value(leg.Interest);
        var principal = Principal(trade, leg);
        var pv =
            principal.Where(flow => flow.Date > inputs.Date).Sum(flow => flow.Amount * market.Discount.DiscountFactor(flow.Date));
        var paid = principal.Where(flow => IsPaidToday(flow.Date, inputs)).Sum(flow => flow.Amount);
        return (interest with { Pv = interest.Pv + pv, CashFlow = interest.CashFlow + paid }, market);
    }

    private static DateOnly ResetDate(SwapLeg leg, RatePeriod period) =>
        leg.Schedule.Rules.Calendar.AddBusinessDays(period.Start, -ResetLagDays);

    private static List<(DateOnly Date, double Amount)> Principal(Trade trade, Leg leg) => trade.Cells.Text(Exchange) switch
    {
        "none" => [],
        "final" => leg.Interest.PrincipalFlows()[1..],
        _ => leg.Interest.PrincipalFlows(),
    };

    /// <summary>
    /// One leg on simulated rates, in the trade's currency. If it resets, its notional follows the path's fixings.
    /// </summary>
    private static IEnumerable<MarketTrade> Simulated(
        Trade trade, Leg leg, LegMarket market, FxMarket fx, RateModels models, IInputs inputs)
    {
        var today = inputs.Date;
        var rates = fx.Moving(leg.Currency, trade.Maturity, models, inputs);
        FixedFlow[] principal =
        [
            .. from flow in Principal(trade, leg)
               where flow.Date > today
               select new FixedFlow(today.YearsUntil(flow.Date), flow.Amount),
        ];
        FxReset[] resets =
        [
            .. from period in leg.Interest.Periods.Skip(1)
               where trade.Cells.Text(Resets) == leg.Currency && ResetDate(leg.Interest, period) > today
               select new FxReset(fx.Pair.Other(leg.Currency), leg.Currency, today.YearsUntil(period.Start)),
        ];
        MarketTrade[] parts = [.. market.Simulated(leg.Interest, rates), new SwapTrade(rates, new(principal, []))];
        return parts.Select(part => part.Scaled(fx.Unit(leg.Currency)) with { Resets = resets });
    }

    /// <param name="Rate">The floating rate, or null for a fixed leg.</param>
    public sealed record Leg(string Currency, TradeRate? Rate, SwapLeg Interest);
}
