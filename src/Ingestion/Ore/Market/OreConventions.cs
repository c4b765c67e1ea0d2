using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>Gathers the rows of our conventions table. ORE has conventions for each instrument, and we for each rate.</summary>
internal sealed class OreConventions(OreConfiguration configuration, OreCalendars calendars)
{
    private const int UsualSpotLag = 2;

    // The money markets of these currencies count 365 days a year, and the others 360.
    private static readonly string[] CurrenciesOf365Days =
        ["GBP", "AUD", "NZD", "CAD", "HKD", "SGD", "ZAR", "PLN", "KRW", "THB", "MYR", "INR", "TWD", "ILS", "RUB"];

    private readonly OrderedDictionary<(string Currency, string Family, bool IsOvernight), OreRow> _rows = [];
    private readonly HashSet<OreRow> _withSwapTerms = [];

    /// <summary>The row of a rate. If it has none yet, one is started, with the index's term as the usual one.</summary>
    public OreRow RowOf(OreIndex index, OreNode source)
    {
        var key = (index.Currency, index.Family, index.IsOvernight);
        if (!_rows.TryGetValue(key, out var row))
        {
            row = new(RateConvention.Conventions, source)
            {
                ["rate_index"] = index.Family,
                ["currency"] = index.Currency,
                ["floating"] = index.Term,
            };
            WriteRate(row, index);
            _rows[key] = row;
        }

        return row;
    }

    /// <summary>
    /// Takes a rate's swaps from ORE's Swap or OIS conventions. It returns a problem if the rate already has other ones.
    /// </summary>
    public string? AddSwaps(OreIndex index, OreNode convention)
    {
        var row = RowOf(index, convention);
        var couponsPerYear = convention.Child("FixedFrequency") is { } frequency ? OreTerms.TimesAYear(frequency) : 1;
        var dayCount = OreTerms.DayCountOf(convention.Required("FixedDayCounter"));
        if (!_withSwapTerms.Add(row))
        {
            return Equals(row["coupons_per_year"], $"{couponsPerYear}") && Equals(row["day_count"], dayCount)
                ? null
                : $"the swaps on {index} take the fixed leg of those on its {row["floating"]} term";
        }

        row["coupons_per_year"] = couponsPerYear;
        row["day_count"] = dayCount;
        row["spot_lag_days"] = convention.Child("SpotLag")?.AsDays() ?? row["spot_lag_days"];
        row["payment_lag_days"] = convention.Child("PaymentLag")?.AsDays() ?? 0;
        if (convention.Child("FixedCalendar") is { } calendar)
        {
            row["calendar"] = calendars.Of(calendar).Name;
        }

        return null;
    }

    /// <summary>
    /// Takes from ORE's TenorBasisSwap conventions whether the shorter term is compounded. It returns a problem if a leg pays at
    /// any other frequency than that or its own.
    /// </summary>
    public string? AddBasisSwaps(OreNode convention)
    {
        (OreIndex Index, int? Months) Leg(string side, string formerName) => (
            OreIndex.Of(convention.Child($"{side}Index") ?? convention.Required($"{formerName}Index")),
            (convention.Child($"{side}Frequency") ?? convention.Child($"{formerName}PayTenor"))?.AsPeriod().Months);
        (OreIndex Index, int? Months)[] legs = [Leg("Pay", "Long"), Leg("Receive", "Short")];
        var longer = legs.Max(leg => leg.Index.Months);
        foreach (var (index, months) in legs.Where(leg => leg.Months is not null && leg.Months != leg.Index.Months))
        {
            if (months != longer || convention.Text("SubPeriodsCouponType") == "Averaging")
            {
                return $"its basis swaps compound {index} every {longer} months";
            }

            if (!index.IsOvernight)
            {
                RowOf(index, convention)["compounds_basis"] = true;
            }
        }

        return null;
    }

    /// <summary>Takes the conventions of every rate that has swaps, for a file of conventions that is read alone.</summary>
    public void AddAll()
    {
        var swaps =
            from convention in configuration.Conventions("OIS").Concat(configuration.Conventions("Swap"))
            let index = OreIndex.Parse(convention.Text("Index") ?? "")
            where index is not null
            orderby index.Months != index.BuiltIn?.TermMonths, convention.Line
            select (Index: index, Convention: convention);
        foreach (var (index, convention) in swaps)
        {
            try
            {
                if (AddSwaps(index, convention) is not null)
                {
                    convention.Document.Context.CountInWarning(
                        "conventions not used", convention.Line, "of swaps on a rate that already has others");
                }
            }
            catch (UntranslatableException problem)
            {
                convention.Warn($"{convention.Text("Id")} is not used: {problem.Message}");
            }
        }
    }

    public void AddRows(BookTables tables)
    {
        foreach (var row in _rows.Values)
        {
            row.Add(tables);
        }
    }

    /// <summary>
    /// Writes the rate's own terms: those that the conventions define, or for a new rate its currency's usual ones.
    /// </summary>
    private void WriteRate(OreRow row, OreIndex index)
    {
        if (index.BuiltIn is null)
        {
            var dayCount = CurrenciesOf365Days.Contains(index.Currency) ? "act/365" : "act/360";
            row["spot_lag_days"] = UsualSpotLag;
            row["floating_day_count"] = dayCount;
            row["day_count"] = dayCount;
            row["coupons_per_year"] = 1;
        }

        var defined = configuration.Conventions(index.IsOvernight ? "OvernightIndex" : "IborIndex").FirstOrDefault(
            node => Names.Key($"{node.Text("Id")}-").StartsWith($"{index.Currency}-{index.Family}-", StringComparison.Ordinal));
        if (defined is not null)
        {
            row["floating_day_count"] = OreTerms.DayCountOf(defined.Required("DayCounter"));
            row["fixing_calendar"] = calendars.Of(defined.Required("FixingCalendar")).Name;
            if (!index.IsOvernight)
            {
                row["spot_lag_days"] = defined.Required("SettlementDays").AsDays();
                row["fixing_lag_days"] = row["spot_lag_days"];
            }
        }
        else if (index.BuiltIn is null)
        {
            row.Source.Document.Context.CountInWarning(
                "rates that are not built in, and take their currency's usual day count and a lag of two days",
                row.Source.Line,
                $"{index.Currency}-{index.Family}");
        }
    }
}
