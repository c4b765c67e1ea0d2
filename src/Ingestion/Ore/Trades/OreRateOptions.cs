using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>Translates swaptions, caps, floors and collars.</summary>
internal static class OreRateOptions
{
    public static void Swaption(OreTrade trade, OreNode data)
    {
        var option = new OreOption(data.Required("OptionData"), trade);
        option.Node.Expect("Style", "European", "Bermudan");
        option.Node.Expect("Settlement", "Cash", "Physical");

        // The legs are those of the option's holder, and they alone say whether it is a payer or a receiver.
        option.Node.Ignore("OptionType");
        var (first, second) = OreSwaps.Legs(trade, data);
        var row = OreSwaps.FixedAgainstFloating(trade, "swaption", first, second);
        row["option_type"] = (first.Index is null ? first : second).IsPayer ? "payer" : "receiver";
        row["side"] = option.Side;
        row["settlement"] = option.Node.Text("Settlement");

        // ORE takes a Bermudan as not exercised so far, and ignores dates after which no period starts.
        var lastStart = (first.Index is null ? first : second).Periods[^1].Start;
        var dates = option.ExerciseDates().FindAll(date => date <= lastStart);
        row[dates.Count > 1 ? "exercise_dates" : "expiry"] = string.Join(' ', dates.Select(date => date.ToIso()));
        option.WritePremium(row);
        if (option.Node.Text("SettlementMethod") == "ParYieldCurve")
        {
            trade.Caveats.Add("it is settled at the swap's value, and not by the ParYieldCurve method");
        }

        trade.Needs.Add(
            new MarketNeed.SwaptionVolatilities(first.Currency, first.Index ?? second.Index, IsBermudan: dates.Count > 1));
    }

    /// <summary>A long collar is a bought cap and a sold floor, which are two rows.</summary>
    public static void CapFloor(OreTrade trade, OreNode data)
    {
        var leg = new OreLeg(data.Required("LegData"), trade);
        var index = leg.Index ?? throw data.Error("a cap needs a floating leg");
        var isLong = OreTerms.IsLong(data.Required("LongShort"));
        var cap = leg.Constant(data, "Caps/Cap") ?? leg.Constant(data, "CapRates/Rate");
        var floor = leg.Constant(data, "Floors/Floor") ?? leg.Constant(data, "FloorRates/Rate");
        var isCollar = cap is not null && floor is not null;
        UntranslatableException.ThrowIf((cap ?? floor) is null, "it has neither Caps nor Floors");
        leg.RequirePeriodsOfTerm(mayCompound: false);

        void Write(string type, double strike, bool isBought)
        {
            var side = isBought ? "buy" : "sell";
            var row = trade.NewRow(type, $"{index}", side, leg.Notional, leg.Currency, part: isCollar ? type : null);
            leg.WriteFloatingTerms(row);

            // The limit is on the rate with its spread.
            var spread = leg.Constant(leg.Node, "FloatingLegData/Spreads/Spread") ?? 0;
            row["margin_bp"] = null;
            row["rate_pct"] = OreRow.Percent(strike) - OreRow.Percent(spread);
            row["floating_day_count"] = leg.DayCount;
            row["notionals"] = leg.NotionalSteps;
            var couponsPerYear = index.IsOvernight ? leg.CouponsPerYear : 12 / index.Months;
            row["coupons_per_year"] = couponsPerYear;
            ScheduleFit.Write(row, trade, (leg, 12 / couponsPerYear));
        }

        if (cap is not null)
        {
            Write("cap", cap.Value, isLong);
        }

        if (floor is not null)
        {
            Write("floor", floor.Value, isLong != isCollar);
        }

        OreOption.WritePremium(data, trade, trade.Rows[0], isLong);
        leg.NeedCapVolatilities();
    }
}
