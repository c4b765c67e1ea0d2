using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;
using static System.FormattableString;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>
/// A bank's contingent convertible bond (CoCo). It is marked to its quoted price if it has one, and is otherwise valued in the
/// structural model with noisy asset information.
/// </summary>
/// <param name="change">If given, a model values even a quoted bond, after this change. Sensitivities use it.</param>
internal sealed class CoCoProduct(CoCoChange? change = null) : Product("coco", StructuralModel.Name)
{
    public override IReadOnlyList<string> Models => CoCoModels.All;

    public override IReadOnlyList<Column> Columns { get; } =
        [.. SecurityColumns.All, SecurityColumns.ExCouponDays, .. CoCoSchedule.Columns, .. CoCoTerms.Columns];

    protected override Column[] Needs => [Trade.CouponColumn];

    public override Stage StageOf(Trade trade) => new CoCoTerms(trade).Trigger is MarketTrigger ? Stage.SlowValuation : Stage;

    public override IEnumerable<(string Currency, double Notional)> RateNotionals(Trade trade) =>
        [(trade.Currency, Math.Abs(trade.Position))];

    public override void Check(Trade trade)
    {
        new CoCoSchedule(trade).Check();
        new CoCoTerms(trade).Check();
    }

    public override IEnumerable<Figure> Reviewed(Trade trade, IEnumerable<Figure> figures, IInputs inputs) =>
        CoCoRiskCheck.Reviewed(trade, [.. figures], inputs);

    protected override TradeValue ValueTerms(Trade trade, IInputs inputs)
    {
        var maturity = new CoCoSchedule(trade).Maturity;
        var issuerDefault = ReferenceName.DefaultOfCapital(trade.Name, inputs);
        var creditEvent = issuerDefault?.Date > maturity ? null : issuerDefault;
        var position = new CoCoPosition(trade, inputs);
        var previousWeekday = WeekdayBefore(inputs);
        var wasFullyConverted = position.OutstandingOn(previousWeekday) == 0 && position.Outstanding == 0;
        var isRecoveryOwed = creditEvent is not null && new CoCoTerms(trade).Recovery > 0;
        var lastPayment = maturity is { } last ? trade.FixedCouponRules(new(inputs)).PaymentDate(last) : DateOnly.MaxValue;
        var hasMatured = lastPayment <= previousWeekday && !isRecoveryOwed;
        if (wasFullyConverted || creditEvent?.IsSettledBy(previousWeekday) == true || hasMatured)
        {
            return TradeValue.Ended;
        }

        if (creditEvent is not null)
        {
            return Defaulted(trade, position, creditEvent, inputs);
        }

        NoteState(trade, position, inputs);
        var isRedeemed = inputs.Date >= maturity || inputs.Date >= lastPayment;
        var value = isRedeemed || position.Outstanding == 0 ? TradeValue.Certain() : MarkedOrModelled(trade, position, inputs);

        // A coupon that falls on a holiday, or has a payment lag, is earned before it is paid.
        var earned = Payments(trade, position, inputs, flow => flow.Date <= inputs.Date && inputs.Date < flow.Payment);
        return value.Owing(earned, () => inputs.Need<DiscountCurve>(trade.Currency)) with
        {
            CashFlow = Paid(trade, position, inputs, until: DateOnly.MaxValue),
        };
    }

    private TradeValue MarkedOrModelled(Trade trade, CoCoPosition position, IInputs inputs)
    {
        var value = change is null && position.Mark is { } mark
            ? Marked(trade, position, mark, inputs)
            : Modelled(trade, position, inputs);
        var notional = trade.Position * position.Outstanding;
        var netted = new NettedCoCo(trade, position.On(inputs.Date).Terms, notional, value.Pv / notional);
        return value with
        {
            Simulated = (models, attempt) => [netted.Flows(models, attempt)],
            IssuerRisk = netted.Protection,
        };
    }

    /// <summary>Adds caveats for an unsettled breach of the trigger and for any past conversion.</summary>
    private static void NoteState(Trade trade, CoCoPosition position, IInputs inputs)
    {
        if (position.Outstanding > 0 && position.Breach is { } breach)
        {
            inputs.Note(Status.Partial, position.DescribeBreach(breach));
        }

        if (position.LastConversion is { Value: > 0 } last)
        {
            inputs.Note(Status.Ok, Invariant(
                $"{last.Value:0.##}% of {trade.Id} had been converted or written down by {last.Date.ToIso()}"));
        }
    }

    /// <summary>
    /// Values the CoCo of a defaulted bank. Any recovery is owed until the auction settles, like protection on the same name.
    /// </summary>
    private static TradeValue Defaulted(Trade trade, CoCoPosition position, CreditEvent creditEvent, IInputs inputs)
    {
        var recovery = new CoCoTerms(trade).Recovery;
        var owed = new KnownAmount(creditEvent.PaymentDate(inputs.Date), trade.Position * position.Outstanding * recovery);
        var paid = creditEvent.Date > WeekdayBefore(inputs) ? Paid(trade, position, inputs, until: creditEvent.Date) : 0;
        inputs.Note(
            Status.Ok, $"{trade.Name} is in default, and {trade.Id} recovers {(recovery > 0 ? "its residual" : "nothing")}");
        var value = TradeValue.Certain(cashFlow: paid) with { Measures = [(Measure.CleanPrice, 100 * recovery)] };
        if (owed.Amount == 0 || creditEvent.IsSettledBy(inputs.Date))
        {
            return value with { CashFlow = paid + owed.Amount };
        }

        var discountFactor = inputs.Need<DiscountCurve>(trade.Currency).DiscountFactor(owed.Due);
        return value with { Pv = owed.Amount * discountFactor, Owed = [owed] };
    }

    /// <summary>Values the CoCo at its quote: outstanding notional × (clean price + accrued interest).</summary>
    private static TradeValue Marked(Trade trade, CoCoPosition position, Quote mark, IInputs inputs)
    {
        var notional = trade.Position * position.Outstanding;
        var accrued = position.On(inputs.Date).Accrued(inputs.Date);
        inputs.Note(Status.Ok, $"marked to its {QuoteKind.CleanPrice}");
        return new(notional * (mark.Value / 100 + accrued), notional * accrued)
        {
            IsQuoted = true,
            Measures = [(Measure.CleanPrice, mark.Value)],
        };
    }

    /// <summary>Values the CoCo in its model, which is fitted to the quoted price if there is one.</summary>
    private TradeValue Modelled(Trade trade, CoCoPosition position, IInputs inputs)
    {
        var value = CoCoModels.Value(trade, position, change, inputs);
        var notional = trade.Position * position.Outstanding;
        if (position.Outstanding < 1)
        {
            inputs.Note(Status.Partial, $"the model leaves out any write-up of {trade.Id}");
        }

        return new(notional * value.DirtyPrice, notional * value.Accrued)
        {
            StdError = Math.Abs(notional) * value.StdError,
            Measures =
            [
                (Measure.CleanPrice, 100 * value.CleanPrice),
                (Measure.ConversionProbability, 100 * value.ConversionProbability),
            ],
        };
    }

    /// <summary>Today's coupons and redemption, as far as no breach has stopped them, and what a conversion delivers.</summary>
    /// <param name="until">Scheduled payments on or after this date are left out.</param>
    private static double Paid(Trade trade, CoCoPosition position, IInputs inputs, DateOnly until)
    {
        var coupons = Payments(trade, position, inputs, flow => flow.Date < until && IsPaidToday(flow.Payment, inputs));
        var since = new[] { WeekdayBefore(inputs), trade.TradeDate }.Max();
        var converted = position.OutstandingOn(since) - position.Outstanding;
        double SharePrice() => inputs.Required(QuoteKind.SharePrice, trade.Name).Value;
        var proceeds = converted == 0 ? 0 : position.Conversion.Proceeds(SharePrice);
        return coupons.Sum(coupon => coupon.Amount) + trade.Position * converted * proceeds;
    }

    /// <summary>
    /// What some scheduled flows pay on the position, as far as no breach had stopped them when they were earned.
    /// </summary>
    private static List<KnownAmount> Payments(
        Trade trade, CoCoPosition position, IInputs inputs, Func<BondFlow, bool> isWanted) =>
    [
        .. from flow in trade.FlowsHeld(position.On(inputs.Date).Terms).Where(isWanted)
           let fraction = position.OutstandingOn(flow.Date) * position.On(flow.Date).PayingFraction
           select new KnownAmount(flow.Payment, trade.Position * fraction * Due(flow, trade, position, inputs)),
    ];

    /// <summary>A flow without its coupon if the bank's capital was below the distribution threshold.</summary>
    private static double Due(BondFlow flow, Trade trade, CoCoPosition position, IInputs inputs)
    {
        if (position.CancellingReport(flow.Date) is not { } report)
        {
            return flow.Amount;
        }

        inputs.Note(
            Status.Repaired,
            $"{trade.Id}'s coupon of {flow.Date.ToIso()} is taken as cancelled, since the capital ratio of {report.Date.ToIso()} "
                + "is below its distribution_threshold_pct; lower that if it was paid");
        return flow.Redemption;
    }
}
