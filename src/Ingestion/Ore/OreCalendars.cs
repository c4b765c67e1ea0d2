using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>One of ORE's calendars, or several joined.</summary>
/// <param name="Name">The calendar as our tables write it.</param>
/// <param name="Unknown">The calendars among them whose holidays we lack.</param>
internal sealed record OreCalendar(string Name, BusinessCalendar Days, IReadOnlyList<string> Unknown);

/// <summary>Translates ORE's calendars, and gives the rows of the holidays table that those in use need.</summary>
/// <param name="adjustments">The root of each file of calendar adjustments.</param>
internal sealed class OreCalendars(IReadOnlyList<OreNode> adjustments)
{
    // ORE's US calendar is that of the Federal Reserve, and also closes on the Friday before a holiday that is a Saturday.
    private const string ObservedFridays = "USFRIDAYS";
    private const string Weekends = "WEEKENDS";
    private const int FirstYear = 2000;
    private const int LastYear = 2100;
    private const int FirstJuneteenth = 2022;

    private static readonly (int Month, int Day)[] FixedUsHolidays = [(1, 1), (6, 19), (7, 4), (11, 11), (12, 25)];

    private readonly Dictionary<string, OreCalendar> _calendars = [];
    private readonly Dictionary<string, OreNode> _firstUses = [];

    /// <summary>The calendar that an element names, or weekends alone if there is no element.</summary>
    public OreCalendar Of(OreNode? node)
    {
        var text = node?.Value ?? Weekends;
        if (!_calendars.TryGetValue(text, out var calendar))
        {
            var names = text.Replace("JoinHolidays(", "").TrimEnd(')').Split(',', StringSplitOptions.TrimEntries)
                .SelectMany(OurNames).Distinct().ToList();
            var known = names.FindAll(name => Calendars.Named(name) is not null || Amendments(name).Any());
            foreach (var name in known.Where(_ => node is not null))
            {
                _firstUses.TryAdd(name, node!);
            }

            calendar = new(
                string.Join('+', known.DefaultIfEmpty(Weekends)),
                known.Select(DaysOf).DefaultIfEmpty(BusinessCalendar.WeekendsOnly).Aggregate((joint, next) => joint.Join(next)),
                names.FindAll(name => Calendars.Named(name) is null && name != ObservedFridays));
            _calendars[text] = calendar;
        }

        return calendar;
    }

    /// <summary>Adds the holidays of the calendars in use, and those that amend a calendar which is built in.</summary>
    public void AddHolidays(BookTables tables, bool includesUnused)
    {
        var adjusted = adjustments.SelectMany(root => root.Children("Calendar")).Select(NameOf)
            .Where(name => includesUnused || Calendars.Named(name) is not null);
        foreach (var name in _firstUses.Keys.Union(adjusted))
        {
            foreach (var (date, isHoliday, source) in Amendments(name).DistinctBy(amendment => amendment.Date))
            {
                new OreRow(Holiday.Holidays, source ?? _firstUses[name])
                {
                    ["calendar"] = name,
                    ["holiday"] = date,
                    ["status"] = isHoliday ? null : "withdrawn",
                }.Add(tables);
            }
        }
    }

    private static string NameOf(OreNode adjustment) =>
        OurNames(adjustment.Attribute("name") ?? throw adjustment.Error("Calendar has no name"))[^1];

    private static string[] OurNames(string name) => string.Concat(Names.Key(name).Where(char.IsAsciiLetterOrDigit)) switch
    {
        "US" or "USD" or "USA" or "USSET" or "USSETTLEMENT" or "NYB" or "USNY" => ["USD", ObservedFridays],
        "USFED" or "FEDERALRESERVEBANKWIRESYSTEM" => ["USD"],
        "USGOV" or "USSOFR" or "USGOVERNMENTBONDMARKET" or "SOFRFIXINGCALENDAR" => [Calendars.SofrName],
        "TGT" or "EU" => ["EUR"],
        "UK" or "GB" or "GBR" or "LNB" or "UKSETTLEMENT" or "LONDONSTOCKEXCHANGE" => ["GBP"],
        "JP" or "JPN" or "JAPAN" or "TKB" => ["JPY"],
        "CH" or "CHE" or "ZUB" or "SWITZERLAND" => ["CHF"],
        "AU" or "AUS" or "SYB" or "AUSTRALIA" => ["AUD"],
        "CA" or "CAN" or "TRB" or "CANADA" => ["CAD"],
        "SE" or "SWE" or "SS" or "SWEDEN" => ["SEK"],
        "NO" or "NOR" or "NORWAY" => ["NOK"],
        "" or "WEEKENDSONLY" or "UNMAPPED" or "NULLCALENDAR" => [Weekends],
        var other => [Calendars.MainName(other)],
    };

    private static IEnumerable<DateOnly> FridaysBeforeSaturdayHolidays() =>
        from year in Enumerable.Range(FirstYear, LastYear - FirstYear)
        from holiday in FixedUsHolidays.Select(day => new DateOnly(year, day.Month, day.Day))
        where holiday.DayOfWeek == DayOfWeek.Saturday && (holiday.Month != 6 || year >= FirstJuneteenth)
        select holiday.AddDays(-1);

    private IEnumerable<(DateOnly Date, bool IsHoliday, OreNode? Source)> Amendments(string name)
    {
        var calendars = adjustments.SelectMany(root => root.Children("Calendar")).Where(node => NameOf(node) == name).ToList();
        IEnumerable<(DateOnly, bool, OreNode?)> Listed(string list, bool isHoliday) => calendars
            .SelectMany(calendar => calendar.Children($"{list}/Date")).Select(day => (day.AsDate(), isHoliday, (OreNode?)day));
        var observed = name == ObservedFridays ? FridaysBeforeSaturdayHolidays() : [];
        return
        [
            .. Listed("AdditionalBusinessDays", isHoliday: false),
            .. Listed("AdditionalHolidays", isHoliday: true),
            .. observed.Select(date => (date, true, (OreNode?)null)),
        ];
    }

    private BusinessCalendar DaysOf(string name)
    {
        var dates = Amendments(name).DistinctBy(amendment => amendment.Date).ToLookup(day => day.IsHoliday, day => day.Date);
        return (Calendars.Named(name) ?? BusinessCalendar.WeekendsOnly).Amended(added: dates[true], removed: dates[false]);
    }
}
