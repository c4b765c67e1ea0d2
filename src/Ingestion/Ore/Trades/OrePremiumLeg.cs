using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>The premium leg and the upfront of a credit swap, which we hold as a standard contract.</summary>
internal sealed class OrePremiumLeg
{
    private const int RollDay = 20;
    private const int RollMonths = 3;

    private readonly OreTrade _trade;
    private readonly double _notional;
    private readonly DateOnly _tradeDate;
    private readonly DateOnly? _upfrontDate;
    private readonly bool _rebatesAccrual;

    /// <param name="data">The element that holds the leg.</param>
    public OrePremiumLeg(OreNode data, OreTrade trade)
    {
        _trade = trade;
        var leg = data.Required("LegData");
        leg.Expect("LegType", "Fixed");
        BuysProtection = leg.Required("Payer").AsFlag();
        Currency = leg.Required("Currency").Value;
        _notional = leg.Required("Notionals/Notional").AsNumber();
        CouponBp = OreRow.BasisPoints(leg.Required("FixedLegData/Rates/Rate").AsNumber())!.Value;
        Upfront = data.Number("UpfrontFee") ?? 0;
        _upfrontDate = data.Date("UpfrontDate");

        var rules = leg.Required("ScheduleData/Rules");
        var start = rules.Required("StartDate").AsDate();
        var end = rules.Required("EndDate").AsDate();
        var followsRolls = rules.Text("Rule") is "CDS" or "CDS2015" or "OldCDS" or "TwentiethIMM";
        Maturity = followsRolls && RollOnOrBefore(end) < end ? RollOnOrBefore(end).AddMonths(RollMonths) : end;
        var protectionStart = data.Date("ProtectionStart") ?? start;
        _tradeDate = data.Date("TradeDate") ?? protectionStart;
        _rebatesAccrual = (data.Flag("RebatesAccrual") ?? true) && followsRolls;
        var isStandard = rules.Required("Tenor").AsPeriod().Months == RollMonths && RollOnOrBefore(Maturity) == Maturity
            && OreTerms.DayCountOf(leg.Required("DayCounter")) == "act/360";
        var paysAtDefault = (data.Flag("PaysAtDefaultTime") ?? true) && data.Text("ProtectionPaymentTime") is null or "atDefault";
        if (!isStandard || !paysAtDefault || data.Flag("SettlesAccrual") == false)
        {
            trade.Caveats.Add("it is valued as a standard contract: quarterly on the 20th, ACT/360, settled at default");
        }

        data.Ignore("IssuerId", "ReferenceObligation", "CashSettlementDays", "IndexStartDateHint");
        leg.Ignore("PaymentConvention", "LastPeriodDayCounter");
        rules.Ignore("Calendar", "Convention", "TermConvention", "EndOfMonth", "FirstDate");
    }

    public bool BuysProtection { get; }

    public string Currency { get; }

    public double CouponBp { get; }

    /// <summary>What the buyer pays, as a fraction of the notional.</summary>
    public double Upfront { get; }

    public DateOnly Maturity { get; }

    /// <param name="share">The fraction of the leg's notional that the trade is on.</param>
    public OreRow NewRow(string type, string name, double share = 1)
    {
        var row = _trade.NewRow(type, name, BuysProtection ? "buy" : "sell", share * _notional, Currency);
        row["maturity"] = Maturity;
        row["coupon_bp"] = CouponBp;
        return row;
    }

    /// <summary>
    /// Writes the trade date and the fee of a swap whose protection has begun. The fee is the upfront, less the rebate of the
    /// premium that had accrued by the trade date.
    /// </summary>
    public void WriteRunning(OreRow row, double share = 1)
    {
        var calendar = BusinessCalendar.WeekendsOnly;
        UntranslatableException.ThrowIf(
            _trade.AsOf is { } asOf && _tradeDate > calendar.AddBusinessDays(asOf, 1),
            $"its protection starts only on {_tradeDate.ToIso()}");
        var tradeDate = _tradeDate > _trade.AsOf ? _trade.Today : _tradeDate;
        row["trade_date"] = tradeDate;
        var stepIn = CdsDates.StepIn(_tradeDate);
        var accrued = DayCount.Act360.YearFraction(calendar.Following(RollOnOrBefore(_tradeDate)), stepIn) * CouponBp / 1e4;
        var buyerPays = share * _notional * (Upfront - (_rebatesAccrual ? Math.Max(accrued, 0) : 0));
        var due = _upfrontDate ?? CdsDates.CashSettlement(_tradeDate, calendar);
        if (buyerPays != 0 && due >= _trade.Today && due >= tradeDate)
        {
            row["fee"] = Math.Round(BuysProtection ? buyerPays : -buyerPays, 2);
            row["fee_date"] = due;
        }
    }

    private static DateOnly RollOnOrBefore(DateOnly date)
    {
        var rolls = new RollDates(new(date.Year, 3, RollDay), RollMonths);
        return rolls[rolls.IndexOnOrBefore(date)];
    }
}
