using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Shared.Book;

/// <summary>A row of the conventions table, which defines a floating rate or changes a built-in one.</summary>
public sealed class RateConvention : BookRow
{
    private static readonly Column CurrencyColumn = Column.Currency("currency");
    private static readonly Column SpotLag = TermColumns.Lag("spot_lag_days");
    private static readonly Column FixingLag = TermColumns.Lag("fixing_lag_days");
    private static readonly Column FixingCalendar = TermColumns.Calendar with { Name = "fixing_calendar" };
    private static readonly Column Usual = Column.Flag("usual");
    private static readonly Column DiscountsColumn = Column.Flag("discounts");
    private static readonly Column CompoundsBasis = Column.Flag("compounds_basis");

    private static readonly Column[] NeededForNewRate =
        [SpotLag, TermColumns.CouponsPerYear, TermColumns.DayCount, TermColumns.FloatingDayCount];

    public RateConvention(Cells cells)
        : base(Conventions, cells)
    {
        var currency = cells.RequiredText(CurrencyColumn);
        var stem = RateName.Parse(cells.RequiredText(TermColumns.RateIndex), currency).Stem;
        cells.RequiredText(TermColumns.Floating);
        var months = RateName.MonthsIn(cells, TermColumns.Floating)!.Value;
        CellException.ThrowIf(stem == "", TermColumns.RateIndex, "must be the rate's own name, such as WIBOR");
        CellException.ThrowIf(
            cells.DayCountOf(TermColumns.FloatingDayCount) == DayCount.ActActIcma,
            TermColumns.FloatingDayCount,
            "is act/act icma, in which no rate is published");

        var peers = RateDefinition.BuiltIn.Where(rate => rate.Currency == currency && rate.IsOvernight == (months == 0)).ToList();
        var basis = peers.Find(rate => rate.IsNamed(stem)) ?? NewRate(currency, stem, months, isFirst: peers.Count == 0);
        var calendar = cells.Text(TermColumns.Calendar);
        Definition = basis with
        {
            TermMonths = months,
            SpotLag = (int?)cells.Number(SpotLag) ?? basis.SpotLag,
            FixingLag = (int?)cells.Number(FixingLag) ?? basis.FixingLag,
            PaymentLag = (int?)cells.Number(TermColumns.PaymentLag) ?? basis.PaymentLag,
            FixedMonths = cells.MonthsBetween(TermColumns.CouponsPerYear) ?? basis.FixedMonths,
            FixedDayCount = cells.DayCountOf(TermColumns.DayCount) ?? basis.FixedDayCount,
            DayCount = cells.DayCountOf(TermColumns.FloatingDayCount) ?? basis.DayCount,
            Calendar = calendar ?? basis.Calendar,
            FixingCalendar = cells.Text(FixingCalendar) ?? basis.FixingCalendar,
            CompoundsBasis = cells.Flag(CompoundsBasis),
            UsualUntil = cells.Has(Usual) ? UsualUntil(cells.Flag(Usual)) : basis.UsualUntil,
        };
    }

    public static BookTable Conventions { get; } = new(
        "conventions",
        [TermColumns.RateIndex, CurrencyColumn, TermColumns.Floating],
        [
            .. NeededForNewRate, FixingLag, TermColumns.PaymentLag, TermColumns.Calendar, FixingCalendar, Usual, DiscountsColumn,
            CompoundsBasis,
        ],
        cells => new RateConvention(cells));

    public override string Key => $"{Definition.Currency}-{Definition.Name}";

    public override IEnumerable<InputKey> InputKeys => [Of(Definition.Currency).InputKey];

    internal RateDefinition Definition { get; }

    /// <summary>Whether this rate's curve discounts its currency's trades, in place of the usual overnight rate's.</summary>
    internal bool Discounts => Cells.Flag(DiscountsColumn);

    public static Query<RateConvention> Of(string currency) => new(new("conventions", currency));

    private static DateOnly UsualUntil(bool isUsual) => isUsual ? DateOnly.MaxValue : DateOnly.MinValue;

    /// <param name="isFirst">Whether its currency has no built-in rate of its type, overnight or term.</param>
    private RateDefinition NewRate(string currency, string name, int months, bool isFirst)
    {
        foreach (var column in NeededForNewRate)
        {
            CellException.ThrowIf(
                !Cells.Has(column), column, $"is blank or missing; a rate that is not built in needs {column.Expected}");
        }

        return RateDefinition.Assumed(currency, months) with
        {
            Name = name,
            FixingLag = (int)Cells.RequiredNumber(SpotLag),
            FixingCalendar = Cells.Text(TermColumns.Calendar) ?? currency,
            UsualUntil = UsualUntil(isFirst),
        };
    }
}
