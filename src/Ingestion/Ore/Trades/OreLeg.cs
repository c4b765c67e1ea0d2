using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>A fixed or a floating leg of one of ORE's trades.</summary>
internal sealed class OreLeg
{
    private readonly OreTrade _trade;

    public OreLeg(OreNode node, OreTrade trade)
    {
        _trade = trade;
        Node = node;
        node.Expect("LegType", "Fixed", "Floating");
        IsPayer = node.Required("Payer").AsFlag();
        Currency = node.Required("Currency").Value;
        DayCount = OreTerms.DayCountOf(node.Required("DayCounter"));
        Schedule = new(node.Required("ScheduleData"), trade.Calendars);
        PaymentLag = node.Child("PaymentLag")?.AsDays() ?? 0;
        var calendar = node.Child("PaymentCalendar") is { } stated ? trade.Calendars.Of(stated) : Schedule.Calendar;
        var convention = OreTerms.ConventionOf(node.Child("PaymentConvention")) ?? BusinessDayConvention.Following;
        var payments = new DateRules(calendar.Days, BusinessDayConvention.Unadjusted, convention, PaymentLag);
        Periods =
        [
            .. from dates in Schedule.Dates.Zip(Schedule.Dates.Skip(1))
               select new AccrualPeriod(dates.First, dates.Second, payments.PaymentDate(dates.Second), IsRegular: true),
        ];
        UntranslatableException.ThrowIf(Periods.Count == 0, "a leg has no period");
        Index = Names.Match(node.Required("LegType").Value, "Floating")
            ? OreIndex.Of(node.Required("FloatingLegData/Index"))
            : null;
        UntranslatableException.ThrowIf(Index is not null && Index.Currency != Currency, $"a leg in {Currency} pays {Index}");
        Notionals = OreAmortisation.Apply(node, Periods, ByPeriod(node, "Notionals/Notional"));
    }

    public OreNode Node { get; }

    public bool IsPayer { get; }

    public string Currency { get; }

    public string DayCount { get; }

    public OreSchedule Schedule { get; }

    public int PaymentLag { get; }

    public List<AccrualPeriod> Periods { get; }

    /// <summary>The floating rate, or null for a fixed leg.</summary>
    public OreIndex? Index { get; }

    /// <summary>The notional of each period. The list is empty if the leg states none.</summary>
    public List<double> Notionals { get; }

    public double Notional => Notionals is [var first, ..] ? first : throw Node.Error("a leg has no Notional");

    /// <summary>The later notionals as our <c>notionals</c> column writes them, which is empty if there are none.</summary>
    public string NotionalSteps => string.Join(
        ' ',
        from index in Enumerable.Range(1, Math.Max(Notionals.Count - 1, 0))
        where Notionals[index] != Notionals[index - 1]
        select $"{Periods[index].Start.ToIso()}:{CellText.Text(Notionals[index])}");

    public double FixedRate => Constant(Node, "FixedLegData/Rates/Rate") ?? throw Node.Error("a fixed leg has no Rate");

    public int CouponsPerYear => 12 % Schedule.Months == 0
        ? 12 / Schedule.Months
        : throw Node.Error($"periods of {Schedule.Months} months are not supported");

    /// <summary>Whether the principal is exchanged at the start and at the end.</summary>
    public (bool Initial, bool Final) Exchanges => (
        Node.Flag("Notionals/Exchanges/NotionalInitialExchange") == true,
        Node.Flag("Notionals/Exchanges/NotionalFinalExchange") == true);

    /// <summary>Whether a term rate is compounded within each period.</summary>
    public bool Compounds => Node.Flag("FloatingLegData/HasSubPeriods") == true;

    /// <summary>A term that may step from period to period in ORE, but for us must hold for all that are unpaid.</summary>
    public double? Constant(OreNode parent, string path)
    {
        var values = ByPeriod(parent, path);
        var unpaid = values.Where((_, index) => Periods[index].Payment >= _trade.Today).Distinct().ToList();
        UntranslatableException.ThrowIf(unpaid.Count > 1, $"its {path.Split('/')[^1]} changes from period to period");
        return values is [.., var last] ? last : null;
    }

    /// <summary>Writes how the floating rate is set and turned into a coupon.</summary>
    /// <param name="prefix">What the leg's columns have in front.</param>
    public void WriteFloatingTerms(OreRow row, string prefix = "")
    {
        var index = Index!;
        var data = Node.Required("FloatingLegData");
        _trade.Needs.Add(new MarketNeed.Projection(index));
        UntranslatableException.ThrowIf(Constant(data, "Gearings/Gearing") is not (null or 1), "a Gearing is not supported");
        UntranslatableException.ThrowIf(
            data.Flag("IsInArrears") is { } isInArrears && isInArrears != index.IsOvernight,
            index.IsOvernight ? "an overnight rate that is set in advance is not supported" : "IsInArrears is not supported");
        var margin = Constant(data, "Spreads/Spread") ?? 0;
        if (margin == 0)
        {
            data.Ignore("IncludeSpread");
        }

        row[$"{prefix}floating"] = index.Term;
        row[$"{prefix}margin_bp"] = margin == 0 ? null : OreRow.BasisPoints(margin);
        row[$"{prefix}cap_pct"] = OreRow.Percent(Constant(data, "Caps/Cap"));
        row[$"{prefix}floor_pct"] = OreRow.Percent(Constant(data, "Floors/Floor"));
        if ((row[$"{prefix}cap_pct"] ?? row[$"{prefix}floor_pct"]) is not null)
        {
            NeedCapVolatilities();
        }

        WriteObservation(data, row, prefix);
    }

    public void NeedCapVolatilities() => _trade.Needs.Add(new MarketNeed.CapVolatilities(Index!));

    /// <summary>Throws unless each period is one term of the rate, or is compounded from several where that is allowed.</summary>
    public void RequirePeriodsOfTerm(bool mayCompound)
    {
        var isOfTerm = Index!.IsOvernight || Schedule.Months == Index.Months || Periods.Count == 1;
        var compounds = Compounds;
        UntranslatableException.ThrowIf(
            !isOfTerm && !(mayCompound && compounds), $"{Index} is paid every {Schedule.Months} months, which is not supported");
    }

    /// <summary>In ORE an overnight rate's Lookback shifts the observation period, and its FixingDays do not.</summary>
    private void WriteObservation(OreNode data, OreRow row, string prefix)
    {
        var fixingDays = data.Child("FixingDays")?.AsDays();
        var lookback = data.Child("Lookback")?.AsDays() ?? 0;
        var cutoff = data.Child("RateCutoff")?.AsDays() ?? 0;
        if (!Index!.IsOvernight)
        {
            row[$"{prefix}lookback_days"] = fixingDays == Index.BuiltIn?.FixingLag ? null : fixingDays;
            return;
        }

        var days = lookback + (fixingDays ?? 0);
        row[$"{prefix}lookback_days"] = days > 0 ? days : null;
        row[$"{prefix}observation_shift"] = lookback > 0 ? true : null;
        if (cutoff > 0)
        {
            _trade.Caveats.Add($"its RateCutoff of {cutoff} days is left out");
        }
    }

    /// <summary>
    /// Gives each period a value from a list. Values hold from their <c>startDate</c> or, without dates, for one period each,
    /// and the last holds to the end.
    /// </summary>
    private List<double> ByPeriod(OreNode parent, string path)
    {
        var values = parent.Children(path).ToList();
        if (values.Count == 0)
        {
            return [];
        }

        static DateOnly StartOf(OreNode value) => value.Attribute("startDate") is { } text
            ? OreTerms.Date(text) ?? throw value.Error($"startDate is {ReadContext.Excerpt(text)}; expected a date")
            : DateOnly.MinValue;
        var steps = values.ConvertAll(value => (Start: StartOf(value), Value: value.AsNumber()));
        return steps.Exists(step => step.Start > DateOnly.MinValue)
            ? Periods.ConvertAll(period => steps.LastOrDefault(step => step.Start <= period.Start, steps[0]).Value)
            : [.. Periods.Select((_, index) => steps[Math.Min(index, steps.Count - 1)].Value)];
    }
}
