using static System.DayOfWeek;

namespace RiskPipeline.Quant.Dates;

/// <summary>The holidays of each financial centre in one year. The rules are those in force since 2000.</summary>
internal static class HolidayRules
{
    private static readonly DateOnly[] SofrClosures = [new(2004, 6, 11), new(2012, 10, 30), new(2018, 12, 5)];

    private static readonly DateOnly[] LondonClosures =
    [
        new(1999, 12, 31), new(2002, 6, 3), new(2011, 4, 29), new(2012, 6, 5), new(2022, 6, 3), new(2022, 9, 19), new(2023, 5, 8),
    ];

    /// <summary>The Federal Reserve's holidays. Banks open on the Friday before one that falls on a Saturday.</summary>
    public static IEnumerable<DateOnly> NewYork(int year)
    {
        DateOnly[] dated = [new(year, 1, 1), .. Juneteenth(year), new(year, 7, 4), new(year, 11, 11), new(year, 12, 25)];
        return
        [
            .. dated.Select(date => date.DayOfWeek == Sunday ? date.AddDays(1) : date),
            Nth(3, Monday, year, 1), Nth(3, Monday, year, 2), Last(Monday, year, 5), Nth(1, Monday, year, 9),
            Nth(2, Monday, year, 10), Nth(4, Thursday, year, 11),
        ];
    }

    /// <summary>The days without a SOFR fixing: SIFMA's full closes of the bond market, and every Good Friday.</summary>
    public static IEnumerable<DateOnly> Sofr(int year)
    {
        DateOnly[] movedToFriday = [.. Juneteenth(year), new(year, 7, 4), new(year, 12, 25)];
        return
        [
            .. NewYork(year), GoodFriday(year),
            .. movedToFriday.Where(date => date.DayOfWeek == Saturday).Select(date => date.AddDays(-1)),
            .. SofrClosures.Where(date => date.Year == year),
        ];
    }

    public static IEnumerable<DateOnly> Target(int year)
    {
        DateOnly[] always = [new(year, 1, 1), new(year, 12, 25)];
        DateOnly[] since2000 = year >= 2000 ? [GoodFriday(year), EasterMonday(year), new(year, 5, 1), new(year, 12, 26)] : [];
        DateOnly[] changeovers = year is 1998 or 1999 or 2001 ? [new(year, 12, 31)] : [];
        return [.. always, .. since2000, .. changeovers];
    }

    public static IEnumerable<DateOnly> London(int year)
    {
        // These two were moved for anniversaries of the war's end and for royal jubilees.
        var earlyMay = year is 1995 or 2020 ? new(year, 5, 8) : Nth(1, Monday, year, 5);
        var spring = year switch
        {
            2002 or 2012 => new(year, 6, 4),
            2022 => new(year, 6, 2),
            _ => Last(Monday, year, 5),
        };
        return
        [
            NextWeekday(new(year, 1, 1)), GoodFriday(year), EasterMonday(year), earlyMay, spring, Last(Monday, year, 8),
            .. ChristmasAndBoxingDay(year), .. LondonClosures.Where(date => date.Year == year),
        ];
    }

    /// <summary>
    /// Japan's national holidays, with the substitute for one on a Sunday, any day between two of them, and the banks' new year.
    /// </summary>
    public static IEnumerable<DateOnly> Tokyo(int year)
    {
        var national = JapaneseNationalHolidays(year).ToHashSet();
        DateOnly Substitute(DateOnly date) => national.Contains(date) ? Substitute(date.AddDays(1)) : date;
        return
        [
            .. national,
            .. national.Where(date => date.DayOfWeek == Sunday).Select(Substitute),
            .. national.Where(date => national.Contains(date.AddDays(2))).Select(date => date.AddDays(1)),
            new(year, 1, 2), new(year, 1, 3), new(year, 12, 31),
        ];
    }

    public static IEnumerable<DateOnly> Zurich(int year) =>
    [
        new(year, 1, 1), new(year, 1, 2), GoodFriday(year), EasterMonday(year), new(year, 5, 1), Ascension(year),
        WhitMonday(year), new(year, 8, 1), new(year, 12, 25), new(year, 12, 26),
    ];

    public static IEnumerable<DateOnly> Sydney(int year)
    {
        DateOnly[] mourning = year == 2022 ? [new(year, 9, 22)] : [];

        // New South Wales has declared a Monday off for a weekend's Anzac Day in these two years only.
        DateOnly[] afterAnzacDay = year is 2026 or 2027 ? [NextWeekday(new(year, 4, 25))] : [];
        return
        [
            NextWeekday(new(year, 1, 1)), NextWeekday(new(year, 1, 26)), GoodFriday(year), EasterMonday(year), new(year, 4, 25),
            Nth(2, Monday, year, 6), Nth(1, Monday, year, 8), Nth(1, Monday, year, 10), .. ChristmasAndBoxingDay(year),
            .. mourning, .. afterAnzacDay,
        ];
    }

    public static IEnumerable<DateOnly> Toronto(int year)
    {
        DateOnly[] familyDay = year >= 2008 ? [Nth(3, Monday, year, 2)] : [];
        DateOnly[] truthAndReconciliation = year >= 2021 ? [NextWeekday(new(year, 9, 30))] : [];
        var victoriaDay = OnOrAfter(Monday, new(year, 5, 18));
        return
        [
            NextWeekday(new(year, 1, 1)), .. familyDay, GoodFriday(year), victoriaDay, NextWeekday(new(year, 7, 1)),
            Nth(1, Monday, year, 8), Nth(1, Monday, year, 9), .. truthAndReconciliation, Nth(2, Monday, year, 10),
            NextWeekday(new(year, 11, 11)), .. ChristmasAndBoxingDay(year),
        ];
    }

    public static IEnumerable<DateOnly> Stockholm(int year)
    {
        var nationalDayOrWhitMonday = year >= 2005 ? new(year, 6, 6) : WhitMonday(year);
        var midsummerEve = OnOrAfter(Friday, new(year, 6, 19));
        return
        [
            new(year, 1, 1), new(year, 1, 6), GoodFriday(year), EasterMonday(year), new(year, 5, 1), Ascension(year),
            nationalDayOrWhitMonday, midsummerEve, new(year, 12, 24), new(year, 12, 25), new(year, 12, 26), new(year, 12, 31),
        ];
    }

    public static IEnumerable<DateOnly> Oslo(int year)
    {
        var maundyThursday = GoodFriday(year).AddDays(-1);
        DateOnly[] christmasEve = year >= 2002 ? [new(year, 12, 24)] : [];
        return
        [
            new(year, 1, 1), maundyThursday, GoodFriday(year), EasterMonday(year), new(year, 5, 1), new(year, 5, 17),
            Ascension(year), WhitMonday(year), .. christmasEve, new(year, 12, 25), new(year, 12, 26),
        ];
    }

    private static DateOnly[] Juneteenth(int year) => year >= 2022 ? [new(year, 6, 19)] : [];

    private static DateOnly[] JapaneseNationalHolidays(int year)
    {
        // The equinoxes come 0.242194 days later each year, less the leap days.
        var equinoxDrift = 0.242194 * (year - 1980) - (year - 1980) / 4 + (year / 100 - year / 400 - 15);
        DateOnly vernalEquinox = new(year, 3, (int)(20.8431 + equinoxDrift));
        DateOnly autumnalEquinox = new(year, 9, (int)(23.2488 + equinoxDrift));
        var respectForTheAged = year >= 2003 ? Nth(3, Monday, year, 9) : new(year, 9, 15);
        DateOnly[] imperial = year switch
        {
            < 2019 => [new(year, 12, 23)],
            2019 => [new(year, 5, 1), new(year, 10, 22)],
            _ => [new(year, 2, 23)],
        };

        // The Olympic Games moved these three in 2020 and 2021.
        DateOnly[] marineMountainAndSports = year switch
        {
            < 2003 => [new(year, 7, 20), Nth(2, Monday, year, 10)],
            < 2016 => [Nth(3, Monday, year, 7), Nth(2, Monday, year, 10)],
            2020 => [new(year, 7, 23), new(year, 8, 10), new(year, 7, 24)],
            2021 => [new(year, 7, 22), new(year, 8, 8), new(year, 7, 23)],
            _ => [Nth(3, Monday, year, 7), new(year, 8, 11), Nth(2, Monday, year, 10)],
        };

        // Until 2007, 4 May was closed only as a day between two holidays, and so had no substitute.
        DateOnly[] greeneryDay = year >= 2007 ? [new(year, 5, 4)] : [];
        return
        [
            new(year, 1, 1), Nth(2, Monday, year, 1), new(year, 2, 11), vernalEquinox, new(year, 4, 29), new(year, 5, 3),
            .. greeneryDay, new(year, 5, 5), .. marineMountainAndSports, respectForTheAged, autumnalEquinox, new(year, 11, 3),
            new(year, 11, 23), .. imperial,
        ];
    }

    /// <summary>The first two weekdays from 25 December on.</summary>
    private static DateOnly[] ChristmasAndBoxingDay(int year)
    {
        var christmas = NextWeekday(new(year, 12, 25));
        return [christmas, NextWeekday(christmas.AddDays(1))];
    }

    private static DateOnly GoodFriday(int year) => EasterSunday(year).AddDays(-2);

    private static DateOnly EasterMonday(int year) => EasterSunday(year).AddDays(1);

    private static DateOnly Ascension(int year) => EasterSunday(year).AddDays(39);

    private static DateOnly WhitMonday(int year) => EasterSunday(year).AddDays(50);

    /// <summary>
    /// The Sunday after the ecclesiastical full moon, which the Gregorian calendar finds from the year's epact.
    /// </summary>
    private static DateOnly EasterSunday(int year)
    {
        var goldenNumber = year % 19 + 1;
        var century = year / 100 + 1;
        var droppedLeapDays = 3 * century / 4 - 12;
        var lunarCorrection = (8 * century + 5) / 25 - 5;
        var epact = (11 * goldenNumber + 20 + lunarCorrection - droppedLeapDays) % 30;
        if (epact == 24 || (epact == 25 && goldenNumber > 11))
        {
            epact++;
        }

        var fullMoon = new DateOnly(year, 3, 21).AddDays((53 - epact) % 30);
        return OnOrAfter(Sunday, fullMoon.AddDays(1));
    }

    private static DateOnly NextWeekday(DateOnly date) => BusinessCalendar.WeekendsOnly.Following(date);

    private static DateOnly Nth(int n, DayOfWeek day, int year, int month) => OnOrAfter(day, new(year, month, 7 * n - 6));

    private static DateOnly Last(DayOfWeek day, int year, int month) =>
        OnOrAfter(day, new(year, month, DateTime.DaysInMonth(year, month) - 6));

    private static DateOnly OnOrAfter(DayOfWeek day, DateOnly date) => date.AddDays((day - date.DayOfWeek + 7) % 7);
}
