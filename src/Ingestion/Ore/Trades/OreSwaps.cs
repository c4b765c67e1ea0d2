using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>Translates interest rate swaps, basis swaps, cross-currency swaps and forward rate agreements.</summary>
internal static class OreSwaps
{
    private const string Other = "other_";
    private const int ResetLagDays = 2;

    public static void Swap(OreTrade trade, OreNode data)
    {
        data.Expect("Settlement", "Physical");
        var (first, second) = Legs(trade, data);
        OreRow row;
        if (first.Currency != second.Currency)
        {
            row = CrossCurrency(trade, first, second);
        }
        else
        {
            row = first.Index is not null && second.Index is not null
                ? Basis(trade, first, second)
                : FixedAgainstFloating(trade, "swap", first, second);
        }

        WriteBreak(trade, row);
    }

    public static void ForwardRateAgreement(OreTrade trade, OreNode data)
    {
        var index = OreIndex.Of(data.Required("Index"));
        var side = OreTerms.IsLong(data.Required("LongShort")) ? "buy" : "sell";
        var row = trade.NewRow("fra", $"{index}", side, data.Required("Notional").AsNumber(), data.Required("Currency").Value);
        row["floating"] = index.Term;
        row["start_date"] = data.Required("StartDate").AsDate();
        row["maturity"] = data.Required("EndDate").AsDate();
        row["rate_pct"] = OreRow.Percent(data.Required("Strike").AsNumber());
        trade.Needs.Add(new MarketNeed.Projection(index));
    }

    /// <summary>The two legs of a swap, of which we pay one and receive the other.</summary>
    public static (OreLeg First, OreLeg Second) Legs(OreTrade trade, OreNode data)
    {
        var legs = data.Children("LegData").Select(leg => new OreLeg(leg, trade)).ToList();
        UntranslatableException.ThrowIf(legs.Count != 2, $"it has {legs.Count} legs, and a swap of ours has two");
        UntranslatableException.ThrowIf(legs[0].IsPayer == legs[1].IsPayer, "both of its legs have the same Payer");
        return (legs[0], legs[1]);
    }

    /// <summary>Starts the row of a swap, or of an option on one.</summary>
    public static OreRow FixedAgainstFloating(OreTrade trade, string type, OreLeg first, OreLeg second)
    {
        var (fixedLeg, floating) = first.Index is null ? (first, second) : (second, first);
        UntranslatableException.ThrowIf(
            fixedLeg.Index is not null || floating.Index is null || fixedLeg.Currency != floating.Currency,
            "it needs one fixed and one floating leg in one currency");
        var index = floating.Index;
        var side = fixedLeg.IsPayer ? "pay_fixed" : "receive_fixed";
        var row = trade.NewRow(type, $"{index}", side, fixedLeg.Notional, fixedLeg.Currency);
        row["rate_pct"] = OreRow.Percent(fixedLeg.FixedRate);
        row["coupons_per_year"] = fixedLeg.CouponsPerYear;
        row["day_count"] = fixedLeg.DayCount;
        row["floating_day_count"] = floating.DayCount;
        floating.WriteFloatingTerms(row);
        var compounds = index.BuiltIn?.Compounds == true;
        floating.RequirePeriodsOfTerm(compounds);
        WriteSharedNotionals(row, fixedLeg, floating);
        var floatingMonths = index.IsOvernight || compounds ? Math.Max(fixedLeg.Schedule.Months, index.Months) : index.Months;
        ScheduleFit.Write(row, trade, (floating, floatingMonths), (fixedLeg, fixedLeg.Schedule.Months));
        return row;
    }

    private static OreRow Basis(OreTrade trade, OreLeg first, OreLeg second)
    {
        var row = trade.NewRow("basis_swap", $"{first.Index}", SideOf(first), first.Notional, first.Currency);
        row[$"{Other}rate_index"] = second.Index;
        WriteSharedNotionals(row, first, second);
        WriteLegs(row, trade, first, second);
        return row;
    }

    private static OreRow CrossCurrency(OreTrade trade, OreLeg first, OreLeg second)
    {
        var pair = first.Currency + second.Currency;
        var row = trade.NewRow("cross_currency_swap", pair, SideOf(first), InitialNotional(trade, first, second), first.Currency);
        trade.Needs.Add(new MarketNeed.Exchange(first.Currency, second.Currency));
        row["rate_index"] = first.Index;
        row["notionals"] = first.NotionalSteps;
        row[$"{Other}rate_index"] = second.Index;
        row[$"{Other}currency"] = second.Currency;
        row[$"{Other}notional"] = InitialNotional(trade, second, first);
        row[$"{Other}notionals"] = second.NotionalSteps;
        row["resets"] = Array.Find([first, second], leg => leg.Node.Child("Notionals/FXReset") is not null)?.Currency;
        row["exchange"] = Exchange(trade, first);
        UntranslatableException.ThrowIf(
            Exchange(trade, first) != Exchange(trade, second), "its legs exchange their principal differently");
        WriteLegs(row, trade, first, second);
        return row;
    }

    private static string SideOf(OreLeg leg) => leg.IsPayer ? "pay" : "receive";

    private static void WriteLegs(OreRow row, OreTrade trade, OreLeg first, OreLeg second)
    {
        (OreLeg, int) Write(OreLeg leg, string prefix)
        {
            row[$"{prefix}day_count"] = leg.DayCount;
            if (leg.Index is null)
            {
                row[$"{prefix}rate_pct"] = OreRow.Percent(leg.FixedRate);
            }
            else
            {
                leg.WriteFloatingTerms(row, prefix);
                leg.RequirePeriodsOfTerm(mayCompound: true);
            }

            var couponsPerYear =
                leg is { Index.IsOvernight: false, Compounds: false } ? 12 / leg.Index.Months : leg.CouponsPerYear;
            row[$"{prefix}coupons_per_year"] = couponsPerYear;
            return (leg, 12 / couponsPerYear);
        }

        ScheduleFit.Write(row, trade, Write(first, ""), Write(second, Other));
    }

    /// <summary>In one currency the legs must have the same notionals, so that any exchanges of principal cancel.</summary>
    private static void WriteSharedNotionals(OreRow row, OreLeg first, OreLeg second)
    {
        static double NotionalOn(OreLeg leg, DateOnly date) =>
            leg.Notionals[Math.Max(leg.Periods.FindLastIndex(period => period.Start <= date), 0)];
        var middles = first.Periods.Concat(second.Periods)
            .Select(period => period.Start.AddDays(period.Start.DaysUntil(period.End) / 2));
        UntranslatableException.ThrowIf(
            first.Notional != second.Notional || middles.Any(date => NotionalOn(first, date) != NotionalOn(second, date)),
            "its legs have different notionals");
        UntranslatableException.ThrowIf(
            first.Exchanges != second.Exchanges || AmortisingExchange(first) != AmortisingExchange(second),
            "its legs exchange their principal differently");
        row["notionals"] = first.NotionalSteps;
    }

    private static bool AmortisingExchange(OreLeg leg) => leg.Node.Flag("Notionals/Exchanges/NotionalAmortizingExchange") == true;

    private static string Exchange(OreTrade trade, OreLeg leg)
    {
        var (initial, final) = leg.Exchanges;
        UntranslatableException.ThrowIf(
            AmortisingExchange(leg) != final && leg.NotionalSteps != "",
            "it must exchange all of its repayments of principal, or none");
        return (initial, final) switch
        {
            (true, true) => "both",
            (false, true) => "final",
            _ when !initial || leg.Periods[0].Start < trade.Today => "none",
            _ => throw new UntranslatableException("it exchanges its principal only at the start"),
        };
    }

    /// <summary>A leg's first notional. If the leg resets, that must be stated, as it is for us.</summary>
    private static double InitialNotional(OreTrade trade, OreLeg leg, OreLeg other)
    {
        if (leg.Node.Child("Notionals/FXReset") is not { } reset)
        {
            return leg.Notional;
        }

        reset.Expect("ForeignCurrency", other.Currency);
        reset.Expect("FixingDays", $"{ResetLagDays}");
        reset.Ignore("FixingCalendar");
        trade.Needs.Add(new MarketNeed.FxFixings(reset.Required("FXIndex").Value));
        UntranslatableException.ThrowIf(
            reset.Required("ForeignAmount").AsNumber() != other.Notional, "its FXReset is not to the other leg's notional");
        UntranslatableException.ThrowIf(
            leg.Notionals is not [> 0, ..], "the leg with the FXReset needs the Notional of its first period");
        return leg.Notional;
    }

    /// <summary>ORE ignores breaks unless it is told to exercise the next one, which then ends the exposure.</summary>
    private static void WriteBreak(OreTrade trade, OreRow row)
    {
        if (trade.Files.Master?.IsOn("exerciseNextBreak") != true)
        {
            return;
        }

        var maturity = CellText.Date($"{row["maturity"]}");
        row["break_dates"] = trade.Node.Children("TradeActions/TradeAction")
            .Where(action => action.Text("Type") == "Break")
            .SelectMany(action => new OreSchedule(action.Required("Schedule"), trade.Calendars).Dates)
            .Where(date => date > trade.Today && date < maturity)
            .Min(date => (DateOnly?)date);
    }
}
